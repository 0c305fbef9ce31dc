#include "app/cli/live.hpp"
#include "app/cli/planning.hpp"
#include "app/cli/reading.hpp"
#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/stress/runner.hpp"
#include "core/stress/scenario_file.hpp"
#include "core/stress/write_up.hpp"

#include <nlohmann/json.hpp>

#include <unistd.h>

#include <iostream>

namespace centipede::cli {
namespace {

/// Removed, with all that is in it, at the end.
struct TemporaryFolder {
    TemporaryFolder() = default;
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
    }

    Path path = std::filesystem::temp_directory_path() /
                ("centipede-stress-" + toHex(secureRandom().draw<RunId>()));
};

Result<Exit> listScenarios(Terminal& terminal) {
    Json json{{"scenarios", Json::array()}};
    std::string text;
    for (const std::string& key : stress::shippedScenarios()) {
        CENTIPEDE_TRY(const stress::Scenario scenario, stress::loadScenario(key));
        json["scenarios"].push_back(
            {{"key", key}, {"name", scenario.name}, {"description", scenario.description}});
        text += fmt::format("{:<14}{}\n", key, scenario.description);
    }
    terminal.result(json, text + "Run one with: centipede stress NAME [FLEET]\n");
    return Exit::Done;
}

Status confirm(const stress::Scenario& harmless, Terminal& terminal) {
    terminal.note("This puts load on a live site:");
    for (const stress::Step& step : harmless.steps) {
        terminal.note("  " + describe(step));
    }
    if (::isatty(STDIN_FILENO) == 0) {
        return fail(Fault::BadInput, "a test on a live site needs your word. Add --yes");
    }
    terminal.note("Type yes to go ahead.");
    std::string answer;
    std::getline(std::cin, answer);
    return lowerAscii(trim(answer)) == "yes" ? Status() : fail(Fault::Cancelled, "nothing was run");
}

Result<stress::Outcome> runLive(const stress::Scenario& scenario, const StressArguments& arguments,
                                Terminal& terminal) {
    CENTIPEDE_TRY(const stress::Scenario harmless, stress::harmlessPartOf(scenario));
    CENTIPEDE_CHECK(arguments.confirmed ? Status() : confirm(harmless, terminal));
    CENTIPEDE_TRY(
        const SiteReading site,
        reach({.site = arguments.site, .passphraseFile = arguments.passphraseFile}, terminal));
    return stress::runOnLiveSite(scenario, site.access, {terminal.progress()});
}

Result<stress::Outcome> runEmulated(const stress::Scenario& scenario,
                                    const StressArguments& arguments, report::Backdrop& backdrop,
                                    Terminal& terminal) {
    FleetArguments fleet = arguments.plan.fleet;
    fleet.path = !fleet.path.empty()      ? fleet.path
                 : arguments.site.empty() ? "sample:town"
                                          : arguments.site;
    CENTIPEDE_TRY(SiteConfig config, loadFleet(fleet, terminal));
    CENTIPEDE_CHECK(applyArguments(config, arguments.plan));
    if (std::error_code ignored; arguments.video) {
        config.video = std::filesystem::absolute(*arguments.video, ignored);
    }
    backdrop = report::backdropOfSample(config.sample);
    // Nodes that are being harmed on purpose have much to complain of.
    setLogLevel(isLogged(LogLevel::Debug) ? LogLevel::Debug : LogLevel::Off);
    const TemporaryFolder folder;
    CENTIPEDE_TRY(const auto site,
                  stress::openCopyFor(scenario, std::move(config), SiteFolder(folder.path),
                                      terminal.progress()));
    return stress::runOnCopy(scenario, *site, {terminal.progress()});
}

} // namespace

Result<Exit> runStress(const StressArguments& arguments, Terminal& terminal) {
    if (arguments.scenario.empty()) {
        return listScenarios(terminal);
    }
    CENTIPEDE_TRY(const stress::Scenario scenario, stress::loadScenario(arguments.scenario));
    if (!arguments.save.empty()) {
        CENTIPEDE_CHECK(stress::saveScenario(arguments.save, scenario));
        terminal.result({{"file", arguments.save}}, fmt::format("Wrote {}\n", arguments.save));
        return Exit::Done;
    }
    for (const std::string& file : arguments.plan.reports) {
        CENTIPEDE_CHECK(report::checkStressReportName(file));
        CENTIPEDE_CHECK(arguments.site.empty() ? Status()
                                               : SiteFolder(arguments.site).checkNotOwnFile(file));
    }
    report::Backdrop backdrop;
    const bool live = !arguments.site.empty() && LiveFolder(arguments.site).holdsSite();
    CENTIPEDE_TRY(const stress::Outcome outcome,
                  live ? runLive(scenario, arguments, terminal)
                       : runEmulated(scenario, arguments, backdrop, terminal));
    terminal.result(stress::toJson(outcome), report::toPlainText(stress::writeUp(outcome, false)));
    for (const std::string& file : arguments.plan.reports) {
        CENTIPEDE_CHECK(report::writeStressReport(file, outcome, backdrop));
    }
    return outcome.passed() ? Exit::Done : Exit::Findings;
}

} // namespace centipede::cli
