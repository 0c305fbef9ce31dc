// The report on a drill, for people who will decide on it.
#pragma once

#include "core/report/document.hpp"
#include "core/report/drill.hpp"

namespace centipede::report {

/// It plans by the other strategies too, for the curves. With no attack, it takes the smallest one
/// that loses footage.
Result<Document> writeUp(Drill drill, const Progress& progress = {});

/// Which figures were assumed, as a sentence. Empty if the list states them all.
std::string describeAssumptions(const Equipment& equipment);

/// Today, in the local zone, as "1 March 2026".
std::string dateToday();

} // namespace centipede::report
