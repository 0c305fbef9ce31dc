// Works out, from the headers that holders show, which parts of which runs a read needs.
#pragma once

#include "core/part/part.hpp"

#include <map>

namespace centipede {

struct RunSpan {
    RunId run{};
    WallTime runStart;
    /// From the key frame before the wanted start.
    Sequence first = 0;
    Sequence last = 0;
    /// When `last` ends.
    WallTime end;
};

class RunMap {
public:
    explicit RunMap(TimeRange wanted) : wanted_(wanted) {}

    /// The header must be verified already.
    void add(const PartHeader& header);
    /// So that parts which no holder has any more are still missed.
    void add(const ChainHead& head);

    /// Oldest first.
    [[nodiscard]] std::vector<RunSpan> spans() const;

private:
    void extend(const RunId& run, WallTime runStart, Sequence sequence, WallTime end);

    TimeRange wanted_;
    std::map<RunId, RunSpan> runs_;
};

} // namespace centipede
