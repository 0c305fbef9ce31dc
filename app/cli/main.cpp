// `centipede`: reads the arguments and calls a command.

#include "app/cli/commands.hpp"
#include "app/interrupt.hpp"
#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/planning/schedule.hpp"

#include <CLI/CLI.hpp>

#include <unistd.h>

namespace centipede::cli {
namespace {

/// CLI11's own range check lets NaN through, and reads "-1" as a huge unsigned number.
CLI::Validator between(double low, double high) {
    return {[=](const std::string& text) {
                const auto value = parseNumber(text);
                return value && *value >= low && *value <= high
                           ? ""
                           : fmt::format("{} is not a number from {} to {}", quote(text), low,
                                         high);
            },
            ""};
}

CLI::Option* addFleet(CLI::App& command, FleetArguments& fleet, const std::string& description) {
    const std::string group = "Reading a camera list";
    for (const Field field : allFields) {
        command
            .add_option(fmt::format("--{}-column", nameOf(field)),
                        fleet.columns.at(std::to_underlying(field)))
            ->type_name("HEADER|NUMBER")
            ->group(group);
    }
    command.add_option("--epsg", fleet.epsg, "The coordinates' system, if not WGS84")
        ->type_name("CODE")
        ->group(group);
    command.add_option("--encoding", fleet.encoding, "Of a text file, such as CP949 [found out]")
        ->type_name("NAME")
        ->group(group);
    return command.add_option("FLEET", fleet.path, description)->type_name("");
}

CLI::App* addImport(CLI::App& app, FleetArguments& arguments) {
    CLI::App* command =
        app.add_subcommand("import", "Show what a camera list gives, and what it does not");
    addFleet(*command, arguments, "CSV, TSV, xlsx, GeoJSON, KML, KMZ, GPX, Shapefile or GeoPackage")
        ->required();
    return command;
}

void addPlanOptions(CLI::App& command, PlanArguments& plan) {
    command.add_option("--code", plan.code, "N holders, any K of which rebuild the footage [12,8]")
        ->type_name("N,K");
    command.add_option("--slots", plan.slots, "How many cameras' shards a node holds [1.25 N]")
        ->type_name("S")
        ->check(between(1, 1e6));
    command
        .add_option("--strategy", plan.strategy,
                    fmt::format("One of {} [{}]", strategyNames(), nameOf(PlanRequest().strategy)))
        ->type_name("NAME");
    command.add_option("--seed", plan.seed, "Fixes every random choice [1]")
        ->type_name("X")
        ->check(between(0, 1e19));
}

CLI::App* addPlan(CLI::App& app, PlanArguments& arguments) {
    CLI::App* command = app.add_subcommand("plan", "Choose holders, and state the safe radius");
    addPlanOptions(*command, arguments);
    addFleet(*command, arguments.fleet, "A camera list, sample:town or sample:changsha")
        ->required();
    return command;
}

CLI::App* addDrill(CLI::App& app, DrillArguments& arguments) {
    CLI::App* command = app.add_subcommand("drill", "Work out exactly what an attack would lose");
    addPlanOptions(*command, arguments.plan);
    addFleet(*command, arguments.plan.fleet, "As for plan")->required();
    command->add_option("--at", arguments.at, "A disc's centre; repeat for more discs")
        ->type_name("LAT,LON")
        ->allow_extra_args(false)
        ->required();
    command->add_option("--radius", arguments.radius, "Its radius in metres")
        ->type_name("M")
        ->allow_extra_args(false)
        ->check(between(0, 2e7))
        ->required();
    command
        ->add_option("--falloff", arguments.falloff,
                     "A camera at distance d falls with the chance exp(-d/M) [for certain]")
        ->type_name("M")
        ->allow_extra_args(false)
        ->check(between(0.001, 1e12));
    return command;
}

CLI::App* addEmulate(CLI::App& app, EmulateArguments& arguments) {
    CLI::App* command = app.add_subcommand("emulate", "Run a whole site on this machine");
    addPlanOptions(*command, arguments.plan);
    addFleet(*command, arguments.plan.fleet, "As for plan; not needed to reopen a site");
    command->add_option("--site", arguments.site, "The site's folder, made if need be")
        ->type_name("DIR")
        ->required();
    command->add_option("--video", arguments.video, "What every camera records [a street each]")
        ->type_name("FILE");
    CLI::Option* once =
        command->add_flag("--once", arguments.once,
                          "Record the video once, as fast as possible, and exit when stored");
    command->add_option("--for", arguments.seconds, "Record in real time for this long, and exit")
        ->type_name("SECONDS")
        ->check(between(0, 1e8))
        ->excludes(once);
    command->add_option("--part", arguments.partMs, "How often footage leaves a camera [500]")
        ->type_name("MS");
    command
        ->add_option("--keep", arguments.keepMinutes,
                     "Keep footage at least this long; 0 keeps all [5, or 0 with --once]")
        ->type_name("MINUTES")
        ->check(between(0, 1e8));
    command->add_option("--link-delay", arguments.linkDelayMs, "Each camera's one-way delay [0]")
        ->type_name("MS");
    command->add_option("--link-rate", arguments.linkMegabits, "Each camera's rate [no limit]")
        ->type_name("MBIT/S")
        ->check(between(0, 1e6));
    return command;
}

CLI::App* addRetrieve(CLI::App& app, RetrieveArguments& arguments) {
    CLI::App* command = app.add_subcommand("retrieve", "Rebuild a camera's footage as MP4");
    command->add_option("--site", arguments.site, "The site's folder")
        ->type_name("DIR")
        ->required();
    command->add_option("--camera", arguments.camera, "The camera")->type_name("ID")->required();
    command->add_option("--from", arguments.from, "As in 2026-03-01T09:30:00Z [the first footage]")
        ->type_name("T");
    command->add_option("--to", arguments.to, "Likewise [the last footage]")->type_name("T");
    command->add_option("-o,--output", arguments.output, "The MP4 to write")
        ->type_name("OUT")
        ->required();
    return command;
}

/// The console is a program of its own, so that the command line never loads Qt.
Exit startConsole(std::span<char*> arguments) {
    std::error_code ignored;
    std::string program = std::filesystem::read_symlink("/proc/self/exe", ignored)
                              .replace_filename("centipede-console");
    std::vector<char*> passed{program.data()};
    passed.insert(passed.end(), arguments.begin(), arguments.end());
    passed.push_back(nullptr);
    ::execv(program.c_str(), passed.data());
    return Terminal(false, {}).fail(systemFailure("start", program).error());
}

Exit run(std::span<char*> arguments) {
    const auto is = [](std::string_view word) {
        return [word](const char* argument) { return argument == word; };
    };
    if (arguments.size() > 1 && is("console")(arguments[1])) {
        return startConsole(arguments.subspan(2));
    }
    Terminal terminal(std::ranges::any_of(arguments, is("--json")), stopOnInterrupt());

    CLI::App app("Cameras that keep each other's footage.", "centipede");
    app.set_version_flag("--version", "centipede " CENTIPEDE_VERSION);
    app.fallthrough()->require_subcommand(0, 1);
    app.add_flag("--json", "Print one JSON value, and nothing else, on standard output");
    app.add_flag_callback("--verbose", [] { setLogLevel(LogLevel::Debug); }, "Log every retry");
    app.footer("Add --json to any command for JSON.\n"
               "Exit status: 0 done, 1 failed, 2 wrong usage or input, 3 done but with gaps.");
    FleetArguments importArguments;
    PlanArguments planArguments;
    DrillArguments drillArguments;
    EmulateArguments emulateArguments;
    RetrieveArguments retrieveArguments;
    const CLI::App* importCommand = addImport(app, importArguments);
    const CLI::App* planCommand = addPlan(app, planArguments);
    const CLI::App* drillCommand = addDrill(app, drillArguments);
    const CLI::App* emulateCommand = addEmulate(app, emulateArguments);
    const CLI::App* retrieveCommand = addRetrieve(app, retrieveArguments);
    app.add_subcommand("console", "Open the console; `centipede console --help` has its options");
    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::Success& success) {
        app.exit(success);
        return Exit::Done;
    } catch (const CLI::ParseError& error) {
        return terminal.fail(
            {Fault::BadInput, fmt::format("{}. See centipede --help", error.what())});
    }

    Result<Exit> outcome = fail(Fault::BadInput, "name a command. See centipede --help");
    if (importCommand->parsed()) {
        outcome = importList(importArguments, terminal);
    } else if (planCommand->parsed()) {
        outcome = plan(planArguments, terminal);
    } else if (drillCommand->parsed()) {
        outcome = drill(drillArguments, terminal);
    } else if (emulateCommand->parsed()) {
        outcome = emulate(emulateArguments, terminal);
    } else if (retrieveCommand->parsed()) {
        outcome = retrieve(retrieveArguments, terminal);
    }
    return outcome ? *outcome : terminal.fail(outcome.error());
}

} // namespace
} // namespace centipede::cli

int main(int count, char** arguments) {
    using namespace centipede;
    try {
        return std::to_underlying(cli::run({arguments, static_cast<std::size_t>(count)}));
    } catch (const std::exception& error) {
        std::cerr << "centipede: " << error.what() << '\n';
        return std::to_underlying(cli::Exit::Failed);
    }
}
