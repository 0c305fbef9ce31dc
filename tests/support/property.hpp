// RapidCheck properties, always from the same seed.
#pragma once

#include <QTest>

#include <rapidcheck.h>

namespace centipede::test {

template <class Property>
bool holds(Property property) {
    static const bool seeded = qputenv("RC_PARAMS", "seed=1 max_success=150");
    return seeded && rc::check(std::move(property));
}

/// From `low` to `high`, both included, over the whole range from the first case on.
inline std::size_t anyOf(std::size_t low, std::size_t high) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

} // namespace centipede::test
