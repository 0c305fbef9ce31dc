// Keeps sealed letters until the people that they are for collect them. Owned by one strand.
#pragma once

#include "core/base/time.hpp"
#include "core/proto/drive.pb.h"
#include "core/store/keyed_log.hpp"

namespace centipede::drive {

inline constexpr std::size_t parcelBytes = 512 * kibibyte;
inline constexpr std::uint32_t mostPieces = 60;
inline constexpr std::chrono::days letterLife{30};

class Mailbox {
public:
    explicit Mailbox(KeyedLog& mail) : mail_(mail) {}

    /// No giver gets more than half the room. Durable after the next sync.
    Status deposit(const std::string& giver, const proto::Parcel& parcel, std::uint64_t roomBytes,
                   WallTime now);
    /// Of each letter that is all there: its giver, its id and how many pieces it has.
    [[nodiscard]] proto::NodeReply list(const std::string& recipient) const;
    Result<proto::NodeReply> collect(const std::string& recipient, const proto::Parcel& wanted);
    Status discard(const std::string& recipient, const proto::Parcel& letter);
    /// True if it dropped any.
    bool expire(WallTime now);

private:
    KeyedLog& mail_;
};

} // namespace centipede::drive
