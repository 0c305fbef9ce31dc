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

template <class Arguments>
Command declare(CLI::App& app, CLI::App* (*add)(CLI::App&, Arguments&),
                Result<Exit> (*run)(const Arguments&, Terminal&)) {
    const auto arguments = std::make_shared<Arguments>();
    return {add(app, *arguments), [=](Terminal& terminal) { return run(*arguments, terminal); }};
}

std::vector<Command> addCommands(CLI::App& app);
void addReadingCommands(CLI::App& app, std::vector<Command>& commands);
void addLiveCommands(CLI::App& app, std::vector<Command>& commands);
void addDriveCommands(CLI::App& app, std::vector<Command>& commands);

/// CLI11's own range check lets NaN through, and reads "-1" as a huge unsigned number.
CLI::Validator between(double low, double high);

} // namespace centipede::cli
