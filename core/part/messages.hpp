// Parts to and from their Protobuf messages.
#pragma once

#include "core/part/part.hpp"

namespace centipede {

namespace proto {
class ChainHead;
class Code;
class Content;
class Shard;
class SignedHeader;
} // namespace proto

void toMessage(Code code, proto::Code& message);
Code fromMessage(const proto::Code& message);

void toMessage(const SignedHeader& header, proto::SignedHeader& message);
Result<SignedHeader> fromMessage(const proto::SignedHeader& message);

/// These two move the data rather than copy it.
void toMessage(Shard shard, proto::Shard& message);
Result<Shard> takeFromMessage(proto::Shard& message);

void toMessage(const ChainHead& head, proto::ChainHead& message);
std::optional<ChainHead> fromMessage(const proto::ChainHead& message);

/// These two move the packets' data as well.
void toMessage(Part part, proto::Content& message);
Result<Part> takeFromMessage(proto::Content& message, const PartHeader& header);

} // namespace centipede
