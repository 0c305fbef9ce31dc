#include "app/cli/options.hpp"

#include "core/base/text.hpp"
#include "core/planning/circles.hpp"
#include "core/planning/provision.hpp"

namespace centipede::cli {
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

namespace {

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

void addSeed(CLI::App& command, const std::string& name, std::optional<std::uint64_t>& seed,
             const std::string& description) {
    command.add_option(name, seed, description)->type_name("X")->check(between(0, 1e19));
}

void addPlanOptions(CLI::App& command, PlanArguments& plan) {
    command
        .add_option("--code", plan.code,
                    "N,K: N holders, any K of which rebuild the footage [12,8]. Or lrc:K,L,G, "
                    "clec:N,ALPHA,GAMMA or auto")
        ->type_name("CODE");
    command.add_option("--slots", plan.slots, "How many cameras' shards a node holds [1.25 N]")
        ->type_name("S")
        ->check(between(1, 1e6));
    command
        .add_option("--strategy", plan.strategy,
                    fmt::format("One of {} [{}]", strategyNames(), nameOf(PlanRequest().strategy)))
        ->type_name("NAME");
    addSeed(command, "--seed", plan.seed, "Fixes every random choice [1]");
    command.add_option("--days", plan.days, "Leave room for this much footage on every node")
        ->type_name("D")
        ->check(between(0.001, maxKeepDays));
    command
        .add_option("--max-delay", plan.maxDelayMs, "The longest that sending one part may take")
        ->type_name("MS")
        ->check(between(0.001, 1e7));
    command
        .add_option("--circles", plan.circles,
                    "Put the nodes in this many delay circles, by position")
        ->type_name("N")
        ->check(between(0, maxAssumedCircles));
    command
        .add_option("--circle-link", plan.circleLinks,
                    "When emulated: a circle's delay and rate to the rest; may be repeated [*=15]")
        ->type_name("NAME=MS[,MBIT/S]")
        ->allow_extra_args(false);
    const auto assume = [&](const char* name, std::optional<double>& value, const char* unit,
                            const char* usual) {
        command.add_option(name, value, fmt::format("[the median of the rest, or {}]", usual))
            ->type_name(unit)
            ->check(between(0.001, 1e8))
            ->group("For cameras that the list gives no figure");
    };
    assume("--assume-storage", plan.assumedGigabytes, "GB", "128");
    assume("--assume-bitrate", plan.assumedMegabits, "MBIT/S", "2");
    assume("--assume-link-rate", plan.assumedLinkMegabits, "MBIT/S", "100");
}

void addPlanFiles(CLI::App& command, PlanArguments& plan) {
    command.add_option("--from", plan.from, "Start from this saved plan, and move few shards")
        ->type_name("FILE");
    command
        .add_option("--save", plan.save, "Save the plan, to open in the console or use as FLEET")
        ->type_name("FILE");
    command
        .add_option("--report", plan.reports,
                    "Write .pdf, .html, .csv, .json or .geojson; may be repeated")
        ->type_name("FILE")
        ->allow_extra_args(false);
    command
        .add_option("--base-map", plan.baseMap,
                    "For the report: a vector file, or a folder of tiles")
        ->type_name("PATH");
}

CLI::App* addPlan(CLI::App& app, PlanArguments& arguments) {
    CLI::App* command = app.add_subcommand("plan", "Choose holders, and state the safe radius");
    addPlanOptions(*command, arguments);
    addPlanFiles(*command, arguments);
    command->add_flag("--trade", arguments.trade,
                      "Show the safe radius for other numbers of days kept");
    command->add_flag("--suggest-node", arguments.suggestNode,
                      "Show where one more storage node helps most");
    command->add_flag("--codes", arguments.codes,
                      "Show the safe radius, storage and repair cost of other codes");
    addFleet(*command, arguments.fleet,
             "A camera list, a saved plan, sample:town or sample:changsha")
        ->required();
    return command;
}

CLI::App* addDrill(CLI::App& app, DrillArguments& arguments) {
    CLI::App* command = app.add_subcommand("drill", "Work out exactly what an attack would lose");
    addPlanOptions(*command, arguments.plan);
    addFleet(*command, arguments.plan.fleet, "As for plan")->required();
    CLI::Option* at =
        command->add_option("--at", arguments.at, "A disc's centre; repeat for more discs")
            ->type_name("LAT,LON")
            ->allow_extra_args(false);
    CLI::Option* radius = command->add_option("--radius", arguments.radius, "Its radius in metres")
                              ->type_name("M")
                              ->allow_extra_args(false)
                              ->check(between(0, 2e7))
                              ->needs(at);
    at->needs(radius);
    command
        ->add_option("--falloff", arguments.falloff,
                     "A camera at distance d falls with the chance exp(-d/M) [for certain]")
        ->type_name("M")
        ->allow_extra_args(false)
        ->check(between(0.001, 1e12))
        ->needs(at);
    CLI::Option* weakest =
        command
            ->add_option("--weakest", arguments.weakest,
                         "The smallest attack of 1 or 2 discs that loses footage")
            ->type_name("DISCS")
            ->check(between(1, 2))
            ->excludes(at);
    command->add_option("--replay", arguments.replay, "Run a drill that is saved in the plan")
        ->type_name("NAME")
        ->excludes(at)
        ->excludes(weakest);
    command->add_flag("--run", arguments.run,
                      "Draw who falls, and rebuild test footage from the rest");
    addSeed(*command, "--draw", arguments.draw, "The seed of that draw; it implies --run [1]");
    addPlanFiles(*command, arguments.plan);
    command->add_option("--name", arguments.name, "What --save calls this drill [Drill]")
        ->type_name("NAME")
        ->needs("--save");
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
    command
        ->add_option("--link-availability", arguments.linkAvailability,
                     "The share of the time that each two nodes are in touch [1]")
        ->type_name("SHARE")
        ->check(between(0.01, 1));
    command->add_option("--link-rate", arguments.linkMegabits, "Each camera's rate [no limit]")
        ->type_name("MBIT/S")
        ->check(between(0, 1e6));
    return command;
}

CLI::App* addStress(CLI::App& app, StressArguments& arguments) {
    CLI::App* command = app.add_subcommand("stress", "Run a scenario, and judge it by its limits");
    command->add_option("SCENARIO", arguments.scenario, "A file, or a shipped one [lists those]")
        ->type_name("");
    addPlanOptions(*command, arguments.plan);
    CLI::Option* fleet = addFleet(*command, arguments.plan.fleet,
                                  "As for plan: it runs on an emulated copy [sample:town]");
    CLI::Option* site =
        command
            ->add_option("--site", arguments.site,
                         "An emulated site to copy, or a live one to load harmlessly")
            ->type_name("DIR")
            ->excludes(fleet);
    command->add_flag("--yes", arguments.confirmed, "Go ahead on a live site without asking")
        ->needs(site);
    command
        ->add_option("--passphrase-file", arguments.passphraseFile,
                     "For a live site: its first line [asked for]")
        ->type_name("FILE");
    command->add_option("--video", arguments.video, "What every emulated camera records")
        ->type_name("FILE");
    command
        ->add_option("--report", arguments.plan.reports,
                     "Write .pdf, .html or .json; may be repeated")
        ->type_name("FILE")
        ->allow_extra_args(false);
    command->add_option("--save", arguments.save, "Only write the scenario to this file, to edit")
        ->type_name("FILE");
    return command;
}

CLI::App* addStudy(CLI::App& app, StudyArguments& arguments) {
    CLI::App* command =
        app.add_subcommand("study", "Rerun a paper's experiments beside its claims");
    command
        ->add_option("PAPER", arguments.paper, "centipede, clec, adaptive, relay, archive or dedup")
        ->type_name("")
        ->required();
    command
        ->add_option("--runs", arguments.runs,
                     "Random runs [10 for centipede, 30 for adaptive, 5 for archive, 50 for dedup]")
        ->type_name("N")
        ->check(between(1, 1000));
    command->add_option("--slots", arguments.slots, "For centipede: Figure 8's storage limit [17]")
        ->type_name("S")
        ->check(between(1, 1e6));
    command->add_option("--chunk", arguments.chunkMegabytes, "For clec: a chunk's size [4]")
        ->type_name("MB")
        ->check(between(0.01, 12));
    command
        ->add_option("--crossing-rate", arguments.crossingMegabits,
                     "For clec: a node's rate to other regions [50]")
        ->type_name("MBIT/S")
        ->check(between(10, 1e4));
    command
        ->add_option("--crossing-delay", arguments.crossingMs,
                     "For clec: its one-way delay out of its region [15]")
        ->type_name("MS")
        ->check(between(3, 200));
    command
        ->add_option("--put-mb", arguments.putMegabytes, "For dedup: the sizes to put [1,10,100]")
        ->type_name("MB")
        ->delimiter(',')
        ->check(between(1, 1000));
    addSeed(*command, "--seed", arguments.seed, "Fixes every random choice [1]");
    command
        ->add_option("--report", arguments.reports, "Also write it, with charts, as .pdf or .html")
        ->type_name("FILE")
        ->allow_extra_args(false);
    return command;
}

} // namespace

std::vector<Command> addCommands(CLI::App& app) {
    std::vector<Command> commands{
        declare(app, addImport, importList), declare(app, addPlan, plan),
        declare(app, addDrill, drill),       declare(app, addStudy, runStudy),
        declare(app, addEmulate, emulate),   declare(app, addStress, runStress)};
    addReadingCommands(app, commands);
    addLiveCommands(app, commands);
    addDriveCommands(app, commands);
    return commands;
}

} // namespace centipede::cli
