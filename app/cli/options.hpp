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

} // namespace centipede::cli
