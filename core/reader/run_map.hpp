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
    /// Oldest first. The catalog's chain head shows parts that no holder has any more. It is not
    /// signed, so it can only lengthen a run, never move or hide one.
    [[nodiscard]] std::vector<RunSpan> spans(const std::optional<ChainHead>& head) const;

private:
    TimeRange wanted_;
    std::map<RunId, RunSpan> runs_;
};

} // namespace centipede
