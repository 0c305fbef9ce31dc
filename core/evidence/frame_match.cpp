#include "core/evidence/frame_match.hpp"

#include <map>

namespace centipede {
namespace {

using enum FrameDifference::Kind;

/// Frames can repeat, as a still scene's do, so each has a list of places.
class Places {
public:
    explicit Places(std::span<const Hash> frames) {
        for (std::size_t at = 0; at < frames.size(); ++at) {
            places_[frames[at]].push_back(at);
        }
    }

    [[nodiscard]] bool has(const Hash& frame) const { return places_.contains(frame); }

    /// How far on from `from` it next comes.
    [[nodiscard]] std::optional<std::size_t> distanceTo(const Hash& frame, std::size_t from) const {
        const auto found = places_.find(frame);
        if (found == places_.end() || found->second.back() < from) {
            return std::nullopt;
        }
        return *std::ranges::lower_bound(found->second, from) - from;
    }

private:
    std::map<Hash, std::vector<std::size_t>> places_;
};

class Matcher {
public:
    Matcher(std::span<const Hash> expected, std::span<const Hash> actual)
        : expected_(expected), actual_(actual), inExpected_(expected), inActual_(actual) {}

    FrameMatch run() {
        while (next_ < expected_.size() && nextActual_ < actual_.size()) {
            if (expected_[next_] == actual_[nextActual_]) {
                match_.pairs.emplace_back(next_++, nextActual_++);
            } else if (inExpected_.has(actual_[nextActual_])) {
                passMisplaced();
            } else {
                passForeign();
            }
        }
        drop(expected_.size() - next_);
        add(actual_.size() - nextActual_);
        conclude();
        return std::move(match_);
    }

private:
    void passForeign() {
        std::size_t foreign = 0;
        while (nextActual_ + foreign < actual_.size() &&
               !inExpected_.has(actual_[nextActual_ + foreign])) {
            ++foreign;
        }
        std::size_t replaced = std::min(foreign, expected_.size() - next_);
        if (nextActual_ + foreign < actual_.size()) {
            const Hash& following = actual_[nextActual_ + foreign];
            if (inExpected_.distanceTo(following, next_ + foreign) != 0) {
                replaced = std::min(replaced, inExpected_.distanceTo(following, next_).value_or(0));
            }
        }
        for (std::size_t count = 0; count < replaced; ++count, ++nextActual_) {
            single_.push_back({Changed, next_++});
        }
        add(foreign - replaced);
    }

    /// Passes over whichever side has fewer frames to go to a match.
    void passMisplaced() {
        const auto missing = inExpected_.distanceTo(actual_[nextActual_], next_);
        const auto surplus = inActual_.distanceTo(expected_[next_], nextActual_);
        if (missing && (!surplus || *missing <= *surplus)) {
            drop(*missing);
        } else {
            add(surplus.value_or(1));
        }
    }

    void drop(std::size_t count) {
        for (; count > 0; --count) {
            dropped_.emplace(expected_[next_], next_);
            ++next_;
        }
    }

    void add(std::size_t count) {
        for (; count > 0; --count) {
            added_.emplace_back(actual_[nextActual_++], next_);
        }
    }

    /// What is dropped in one place and added in another has been moved.
    void conclude() {
        for (const auto& [frame, before] : added_) {
            const auto moved = dropped_.extract(frame);
            single_.push_back(moved ? FrameDifference{Reordered, moved.mapped()}
                                    : FrameDifference{Added, before});
        }
        for (const auto& [frame, place] : dropped_) {
            single_.push_back({Dropped, place});
        }
        std::ranges::stable_sort(single_, {}, &FrameDifference::first);
        std::vector<FrameDifference>& joined = match_.differences;
        for (const FrameDifference& one : single_) {
            if (!joined.empty() && joined.back().kind == one.kind &&
                joined.back().first + (one.kind == Added ? 0 : joined.back().count) == one.first) {
                ++joined.back().count;
            } else {
                joined.push_back(one);
            }
        }
    }

    std::span<const Hash> expected_;
    std::span<const Hash> actual_;
    Places inExpected_;
    Places inActual_;
    std::size_t next_ = 0;
    std::size_t nextActual_ = 0;
    std::multimap<Hash, std::size_t> dropped_;
    std::vector<std::pair<Hash, std::size_t>> added_;
    std::vector<FrameDifference> single_;
    FrameMatch match_;
};

} // namespace

FrameMatch matchFrames(std::span<const Hash> signedFrames, std::span<const Hash> fileFrames) {
    return Matcher(signedFrames, fileFrames).run();
}

} // namespace centipede
