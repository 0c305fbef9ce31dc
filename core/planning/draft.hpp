// A schedule under construction. It keeps the rules that every strategy must honour: no camera
// holds its own shards, none holds two of one part, and none exceeds its slots. It also keeps count
// of how far the limits on bytes and delay are overrun.
#pragma once

#include "core/geo/geo.hpp"
#include "core/planning/limits.hpp"

#include <array>
#include <memory>
#include <span>

namespace centipede {

/// One camera uses `to` in place of `from`.
struct Change {
    std::size_t camera = 0;
    std::size_t from = 0;
    std::size_t to = 0;
};

/// A change and, where the new holder is full, the change by which another camera makes room.
struct Move {
    std::array<Change, 2> changes{};
    std::size_t count = 0;

    [[nodiscard]] std::span<const Change> all() const { return std::span(changes).first(count); }
};

class Draft {
public:
    Draft(std::vector<Point> points, const std::vector<std::size_t>& slots, Code code);
    Draft(std::vector<Point> points, Limits limits);

    [[nodiscard]] std::size_t size() const { return points_.size(); }
    /// The one with the most holders.
    [[nodiscard]] Code code() const { return code_; }
    [[nodiscard]] Code codeOf(std::size_t owner) const { return limits_->codes[owner]; }
    [[nodiscard]] const Limits& limits() const { return *limits_; }
    [[nodiscard]] std::span<const Point> points() const { return points_; }
    [[nodiscard]] std::span<const std::size_t> holdersOf(std::size_t owner) const {
        return holders_[owner];
    }
    /// For a locally repairable code: the number of each of those holders' shards.
    [[nodiscard]] std::span<const std::uint8_t> shardsOf(std::size_t owner) const {
        return shards_[owner];
    }
    [[nodiscard]] std::size_t shardOf(std::size_t owner, std::size_t holder) const;
    [[nodiscard]] std::span<const std::size_t> ownersOf(std::size_t holder) const {
        return owners_[holder];
    }
    /// How many more holders the camera needs.
    [[nodiscard]] std::size_t lacking(std::size_t owner) const {
        return codeOf(owner).n - holders_[owner].size();
    }

    [[nodiscard]] bool hasRoom(std::size_t holder) const { return freeSlots_[holder] > 0; }
    /// Bytes as well as slots.
    [[nodiscard]] bool hasRoomFor(std::size_t owner, std::size_t holder) const {
        return hasRoom(holder) &&
               (!limits_->limitsBytes() || bytesOverrun(holder, limits_->blockOf(owner)) == 0);
    }
    /// Room and delay aside.
    [[nodiscard]] bool isEligible(std::size_t owner, std::size_t holder) const;
    /// Within every limit, and leaving time for the holders that the camera still lacks.
    [[nodiscard]] bool canAdd(std::size_t owner, std::size_t holder) const;
    /// It gets the first shard that is free, from `shard` on.
    void add(std::size_t owner, std::size_t holder, std::size_t shard = 0);
    void remove(std::size_t owner, std::size_t holder);
    /// The holders at these two places in `holdersOf` exchange shards.
    void swapShards(std::size_t owner, std::size_t a, std::size_t b) {
        std::swap(shards_[owner][a], shards_[owner][b]);
    }

    /// By what share of a limit it would be exceeded, with that many bytes or nanoseconds more.
    [[nodiscard]] double bytesOverrun(std::size_t holder, std::int64_t more = 0) const;
    [[nodiscard]] double delayOverrun(std::size_t owner, std::int64_t more = 0) const;
    /// The change in the sum of all those.
    [[nodiscard]] double overrunChange(const Move& move) const;

    /// Gives a camera one more holder when every node that it could use is full, by moving other
    /// cameras' shards along the shortest chain. False only if no schedule's slots allow it.
    bool addByDisplacing(std::size_t owner);

    [[nodiscard]] Schedule toSchedule() const;

private:
    std::vector<Point> points_;
    std::shared_ptr<const Limits> limits_;
    Code code_;
    std::vector<std::size_t> freeSlots_;
    std::vector<std::int64_t> heldBytes_;
    std::vector<std::int64_t> delayNs_;
    std::vector<std::vector<std::size_t>> holders_;
    std::vector<std::vector<std::uint8_t>> shards_;
    std::vector<std::vector<std::size_t>> owners_;
};

/// An empty draft, with the fleet laid on a plane about its centre.
Draft emptyDraft(const Fleet& fleet, Limits limits);

} // namespace centipede
