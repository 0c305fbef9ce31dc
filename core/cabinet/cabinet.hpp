// A node's part in the drive. It hands each request to its drawers, its key service or its mailbox,
// and keeps its shards whole with the mender that footage has. Owned by the node's strand.
#pragma once

#include "core/cabinet/shelving.hpp"
#include "core/healing/mender.hpp"
#include "core/net/server.hpp"
#include "core/node/site_clock.hpp"
#include "core/relay/courier.hpp"

namespace centipede::proto {
class Report;
}

namespace centipede::drive {

class Cabinet {
public:
    /// What it refers to must outlive it.
    struct Surroundings {
        SiteClock& clock;
        Transport& transport;
        Random& random;
        const Credentials& credentials;
        ReadingKey relayKey;
        Server& server;
        Courier& courier;
    };

    static std::unique_ptr<Cabinet> make(Surroundings around, Stores stores);

    virtual ~Cabinet() = default;

    virtual void setAssignment(const Assignment& assignment) = 0;
    /// Call once a second.
    virtual void tend() = 0;

    /// For a peer in good standing. Nothing if the frame is not for it.
    virtual std::optional<Status> receive(Server::ClientId client, const Certificate& peer,
                                          const proto::Frame& frame) = 0;
    virtual void forget(Server::ClientId client) = 0;
    /// Takes a parcel that relays have brought.
    virtual void takeCarried(const Certificate& source, const std::string& parcel,
                             Courier::Conclude conclude) = 0;

    /// With `first`, even if it has not changed.
    virtual void addTo(proto::Report& report, bool first) = 0;
    [[nodiscard]] virtual const MendingTotals& mending() const = 0;
};

} // namespace centipede::drive
