// The commands, with their arguments as typed.
#pragma once

#include "app/cli/terminal.hpp"

#include <optional>
#include <string>

namespace centipede::cli {

struct PlanArguments {
    std::string fleet;
    std::optional<std::string> code;
    std::optional<std::size_t> slots;
    std::optional<std::string> strategy;
    std::optional<std::uint64_t> seed;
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

Result<Exit> plan(const PlanArguments& arguments, Terminal& terminal);
Result<Exit> emulate(const EmulateArguments& arguments, Terminal& terminal);
Result<Exit> retrieve(const RetrieveArguments& arguments, Terminal& terminal);

} // namespace centipede::cli
