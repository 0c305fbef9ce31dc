// Scenarios as TOML, and those that come with the program.
#pragma once

#include "core/stress/scenario.hpp"

namespace centipede::stress {

std::string formatScenario(const Scenario& scenario);
Result<Scenario> parseScenario(std::string_view text);

/// A file, or the key of a shipped scenario.
Result<Scenario> loadScenario(const std::string& name);
/// It replaces only another scenario.
Status saveScenario(const Path& file, const Scenario& scenario);

std::vector<std::string> shippedScenarios();

} // namespace centipede::stress
