// What the fuzzers feed: the wire, log and part parsers, with the code that acts on what they
// parse.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace centipede::test {

struct FuzzTarget {
    /// True if the input was understood. It throws if an invariant breaks.
    std::function<bool(const std::string& input)> take;
    /// Good inputs, to start from.
    std::function<std::vector<std::string>()> seeds;
};

const std::map<std::string, FuzzTarget>& fuzzTargets();

} // namespace centipede::test
