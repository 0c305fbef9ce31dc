// A schedule under construction. It keeps the rules that every strategy must honour: no camera
// holds its own shards, none holds two of one part, and none exceeds its slots.
#pragma once

#include "core/geo/geo.hpp"
#include "core/planning/schedule.hpp"

#include <span>

namespace centipede {

class Draft {
public:
    Draft(std::vector<Point> points, std::vector<std::size_t> slots, Code code);

    [[nodiscard]] std::size_t size() const { return points_.size(); }
    [[nodiscard]] Code code() const { return code_; }
    [[nodiscard]] std::span<const Point> points() const { return points_; }
    [[nodiscard]] std::span<const std::size_t> holdersOf(std::size_t owner) const {
        return holders_[owner];
    }

    [[nodiscard]] std::span<const std::size_t> ownersOf(std::size_t holder) const {
        return owners_[holder];
    }

    [[nodiscard]] bool hasRoom(std::size_t holder) const { return freeSlots_[holder] > 0; }
    /// Room aside.
    [[nodiscard]] bool isEligible(std::size_t owner, std::size_t holder) const;
    [[nodiscard]] bool canAdd(std::size_t owner, std::size_t holder) const {
        return hasRoom(holder) && isEligible(owner, holder);
    }
    void add(std::size_t owner, std::size_t holder);
    void remove(std::size_t owner, std::size_t holder);

    /// Gives a camera one more holder when every node that it could use is full, by moving other
    /// cameras' shards along the shortest chain. False only if no schedule can do it.
    bool addByDisplacing(std::size_t owner);

    [[nodiscard]] Schedule toSchedule() const;

private:
    std::vector<Point> points_;
    std::vector<std::size_t> freeSlots_;
    Code code_;
    std::vector<std::vector<std::size_t>> holders_;
    std::vector<std::vector<std::size_t>> owners_;
};

} // namespace centipede
