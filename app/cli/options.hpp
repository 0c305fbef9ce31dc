// Declares each command's options.
#pragma once

#include "app/cli/commands.hpp"

#include <CLI/CLI.hpp>

#include <functional>

namespace centipede::cli {

struct Command {
    const CLI::App* parser = nullptr;
    /// With the arguments that the parser has read.
    std::function<Result<Exit>(Terminal&)> run;
};

std::vector<Command> addCommands(CLI::App& app);
void addLiveCommands(CLI::App& app, std::vector<Command>& commands);

/// CLI11's own range check lets NaN through, and reads "-1" as a huge unsigned number.
CLI::Validator between(double low, double high);

} // namespace centipede::cli
