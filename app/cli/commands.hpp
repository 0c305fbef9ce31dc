// The commands, with their arguments as typed.
#pragma once

#include "app/cli/terminal.hpp"
#include "core/fleet/header_words.hpp"

#include <optional>
#include <string>
#include <vector>

namespace centipede::cli {

struct FleetArguments {
    std::string path;
    /// For each field, the column that the user has named.
    std::array<std::optional<std::string>, allFields.size()> columns;
    std::optional<int> epsg;
    std::string encoding;
};

struct PlanArguments {
    FleetArguments fleet;
    std::optional<std::string> code;
    std::optional<std::size_t> slots;
    std::optional<std::string> strategy;
    std::optional<std::uint64_t> seed;
};

inline constexpr std::size_t maxDiscs = 100;

struct DrillArguments {
    PlanArguments plan;
    std::vector<std::string> at;
    std::vector<double> radius;
    std::vector<double> falloff;
};

struct EmulateArguments {
    PlanArguments plan;
    std::string site;
    std::optional<std::string> video;
    bool once = false;
    std::optional<double> seconds;
    std::optional<int> partMs;
    std::optional<double> keepMinutes;
    int linkDelayMs = 0;
    double linkMegabits = 0;
};

struct RetrieveArguments {
    std::string site;
    std::string camera;
    std::optional<std::string> from;
    std::optional<std::string> to;
    std::string output;
};

Result<Exit> importList(const FleetArguments& arguments, Terminal& terminal);
Result<Exit> plan(const PlanArguments& arguments, Terminal& terminal);
Result<Exit> drill(const DrillArguments& arguments, Terminal& terminal);
Result<Exit> emulate(const EmulateArguments& arguments, Terminal& terminal);
Result<Exit> retrieve(const RetrieveArguments& arguments, Terminal& terminal);

} // namespace centipede::cli
