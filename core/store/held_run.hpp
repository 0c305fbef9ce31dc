// Where a holder keeps the parts of one run. A plain value.
#pragma once

#include "core/base/ids.hpp"
#include "core/base/time.hpp"
#include "core/coding/code.hpp"
#include "core/store/record_log.hpp"

namespace centipede {

struct HeldPart {
    TimeRange time;
    /// In its log file. Zero if its record could not be found.
    std::uint32_t offset = 0;
    std::uint32_t bodySize : 31 = 0;
    bool keyFrame : 1 = false;
};

/// Consecutive parts, with no pause between them, of which one file has the same shard.
struct HeldSpan {
    /// A longer wait between two parts is a pause in the recording.
    static constexpr Duration longestJoint = 2s;

    Sequence first = 0;
    Sequence last = 0;
    TimeRange time;
    FileNumber file = 0;
    std::uint8_t index = 0;
    /// Its code's n, k, locals and reserve.
    std::array<std::uint8_t, 4> shape{};
    /// Where the file's index lists its parts, and their usual bytes a second. Zero while they are
    /// in `parts`.
    std::uint32_t page = 0;
    float activity = 0;
    std::vector<HeldPart> parts;

    static std::array<std::uint8_t, 4> shapeOf(Code code);
    [[nodiscard]] Code code() const { return {shape[0], shape[1], shape[2], shape[3]}; }
    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(last - first + 1); }
    /// Of these parts of it, the first of which has that sequence.
    [[nodiscard]] HeldSpan piece(Sequence from, std::span<const HeldPart> some) const;
};

struct HeldRun {
    using Spans = std::vector<HeldSpan>;

    WallTime start;
    /// Sorted by sequence, and so by time.
    Spans spans;
    /// They stay in the spans, so that readers hear of them, but are not listed.
    std::set<Sequence> damaged;

    /// The first span that does not end before the part.
    Spans::iterator from(Sequence part);
    [[nodiscard]] bool overlaps(Sequence first, Sequence last);
    [[nodiscard]] bool hasDamage(const HeldSpan& span) const;

    /// It must overlap nothing.
    void insert(HeldSpan span);
    /// The parts of its span must be in memory.
    void erase(Sequence part);
    void eraseFile(FileNumber file);
};

} // namespace centipede
