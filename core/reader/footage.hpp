// What a reader is asked for, and what it gives back. Plain values.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/result.hpp"
#include "core/media/packet.hpp"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace centipede {

class Certificate;
struct Disclosure;
struct Part;

struct ReadRequest {
    /// For the audit trail. The values are the wire's.
    enum class Purpose : std::uint8_t { View, Save, Test, List };

    CameraId camera;
    /// An end left at its default means "from the first footage" or "to the last".
    TimeRange range;
    /// Also waits briefly for the slower holders, so that their bad shards are reported too.
    bool checkEveryHolder = true;
    /// For a drill: these nodes are never asked.
    std::set<CameraId> avoid;
    Purpose purpose = Purpose::View;
};

/// Time for which there is no footage.
struct Gap {
    enum class Kind : std::uint8_t {
        Lost,        ///< Too few holders have it.
        Unreadable,  ///< It was rebuilt, but is altered or sealed to other readers.
        Expired,     ///< Holders dropped it for space, after keeping it as long as promised.
        NotRecorded, ///< The camera was off.
    };

    TimeRange time;
    Kind kind = Kind::Lost;
    std::string reason;

    /// It was rebuilt and verified, but this reader may not open it.
    [[nodiscard]] bool isSealedToOthers() const {
        return kind == Kind::Unreadable && reason.contains("not sealed");
    }
    bool operator==(const Gap&) const = default;
};

struct HolderReport {
    CameraId id;
    /// Shards that went into the footage.
    std::size_t usedShards = 0;
    /// Shards that were damaged or forged, and were read around.
    std::size_t badShards = 0;
    /// Why it could not be read from; empty if it could.
    std::string problem;
};

struct ReadReport {
    std::size_t frames = 0;
    /// When the first and the last frame were captured.
    std::optional<TimeRange> captured;
    std::vector<Gap> gaps;
    /// Footage from when the camera did not know the time. Its order is right, but it may be later
    /// than it says.
    std::vector<TimeRange> uncertain;
    std::vector<HolderReport> holders;

    [[nodiscard]] std::size_t badShards() const;
    [[nodiscard]] bool isSealedToOthers() const;
};

/// Receives verified packets in order, on the reader's strand. An error ends the read.
class FootageSink {
public:
    virtual ~FootageSink() = default;

    /// Begins an unbroken stretch of footage. Its first packet is a key frame.
    virtual Status beginStretch(const Tracks& tracks) = 0;
    virtual Status write(Packet packet) = 0;
    /// Each part that is rebuilt, whole, before any of its packets.
    virtual Status witness(const Disclosure& /*sealed*/, const Part& /*part*/,
                           const Certificate& /*signer*/) {
        return {};
    }
};

/// Why a read gave no frames, with the time range concerned.
Error explainEmptyRead(const ReadRequest& request, const ReadReport& report);

} // namespace centipede
