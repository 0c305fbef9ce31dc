// Finds a camera's holders, and connects to them. Owned by the reader's strand.
#pragma once

#include "core/reader/holder_feed.hpp"
#include "core/reader/reader.hpp"

namespace centipede {

namespace proto {
class Location;
class Peer;
} // namespace proto

/// How long a recording camera's newest shards may be on their way before they count as lost.
inline constexpr Duration deliveryAllowance = 3s;

/// Asks the coordinator or, if that is out of reach, gives every node that `access` knows of.
/// Destroying the result ends the asking.
std::unique_ptr<Requester>
locateHolders(Strand& strand, Transport& transport, const ReaderAccess& access,
              const ReadRequest& request,
              const std::function<void(const Result<proto::Location>&)>& onFound);

/// False, with the reason in the feed, if the holder is not to be asked. `onFailed` follows any
/// later failure.
bool connectFeed(HolderFeed& feed, Strand& strand, Transport& transport, const proto::Peer& peer,
                 const ReadRequest& request, std::function<void()> onFailed);

} // namespace centipede
