// Some stretches of time, as the fewest ranges.
#pragma once

#include "core/base/time.hpp"

#include <algorithm>
#include <map>

namespace centipede {

class TimeSet {
public:
    void add(TimeRange range) {
        if (range.from >= range.to) {
            return;
        }
        auto at = ranges_.upper_bound(range.from);
        if (at != ranges_.begin() && std::prev(at)->second >= range.from) {
            --at;
        }
        for (; at != ranges_.end() && at->first <= range.to; at = ranges_.erase(at)) {
            range = {std::min(range.from, at->first), std::max(range.to, at->second)};
        }
        ranges_.emplace(range.from, range.to);
    }

    /// All of it.
    [[nodiscard]] bool covers(TimeRange range) const {
        const auto after = ranges_.upper_bound(range.from);
        return after != ranges_.begin() && std::prev(after)->second >= range.to;
    }

    /// Each start, with its end.
    [[nodiscard]] const std::map<WallTime, WallTime>& ranges() const { return ranges_; }

private:
    std::map<WallTime, WallTime> ranges_;
};

} // namespace centipede
