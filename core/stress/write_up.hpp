// A stress test as charts, as a report, and for other programs.
#pragma once

#include "core/report/data_files.hpp"
#include "core/report/document.hpp"
#include "core/stress/outcome.hpp"

namespace centipede::stress {

enum class Topic : std::uint8_t { Cameras, SafeRadius, Traffic, Unprotected, Retrieval };
inline constexpr std::array allTopics{Topic::Cameras, Topic::SafeRadius, Topic::Traffic,
                                      Topic::Unprotected, Topic::Retrieval};

/// It has its title on its vertical axis.
Chart chartOf(Topic topic, std::span<const Sample> samples);

/// In a sentence or two.
std::string summarise(const Outcome& outcome);
report::Document writeUp(const Outcome& outcome, bool withFigures = true);
/// docs/stress.md lists the fields.
report::Json toJson(const Outcome& outcome);
std::string toJsonFile(const Outcome& outcome);

} // namespace centipede::stress
