#include "app/cli/planning.hpp"

#include "app/cli/live.hpp"
#include "core/base/text.hpp"

#include <nlohmann/json.hpp>

#include "core/analysis/weakest_pair.hpp"
#include "core/coordinator/catalog.hpp"
#include "core/live/services.hpp"
#include "core/live/wording.hpp"
#include "core/site/site_folder.hpp"

namespace centipede::cli {
namespace {

Result<std::vector<Disc>> readDiscs(const DrillArguments& arguments) {
    const std::size_t count = arguments.at.size();
    const auto fits = [count](const std::vector<double>& values) {
        return values.size() == count || values.size() == 1;
    };
    if (count > maxDiscs || !fits(arguments.radius) ||
        (!arguments.falloff.empty() && !fits(arguments.falloff))) {
        return fail(
            Fault::BadInput,
            "give --at up to {} times, and --radius and --falloff once for each or once for all",
            maxDiscs);
    }
    std::vector<Disc> discs;
    for (std::size_t i = 0; i < count; ++i) {
        CENTIPEDE_TRY(const GeoPoint centre,
                      parsePosition(arguments.at[i]).transform_error([](const Error& why) {
                          return Error{why.fault, "--at " + why.message};
                      }));
        Disc& disc = discs.emplace_back(centre, arguments.radius[i % arguments.radius.size()]);
        if (!arguments.falloff.empty()) {
            disc.falloffM = arguments.falloff[i % arguments.falloff.size()];
        }
    }
    return discs;
}

Result<SavedDrill> findSavedDrill(const SiteConfig& config, const std::string& name) {
    const auto found = std::ranges::find(config.drills, name, &SavedDrill::name);
    if (found != config.drills.end()) {
        return *found;
    }
    std::string names;
    for (const SavedDrill& each : config.drills) {
        names += (names.empty() ? ". It has " : ", ") + quote(each.name);
    }
    return fail(Fault::BadInput, "{} has no saved drill {}{}", quote(config.name), quote(name),
                printable(names, 600));
}

/// Rounded up to the next metre, so that the rim is beyond doubt.
Result<std::vector<Disc>> weakestAttack(const report::Drill& planned, int discs,
                                        Terminal& terminal) {
    const Plan& plan = *planned.plan;
    std::vector<Disc> attack{plan.weakestSpots[plan.weakest]};
    if (discs == 2) {
        CENTIPEDE_TRY(const WeakestPair pair,
                      findWeakestPair(planned.fleet, plan.schedule, {}, terminal.progress()));
        attack.assign(pair.discs.begin(), pair.discs.end());
    }
    for (Disc& disc : attack) {
        disc.radiusM = std::floor(disc.radiusM) + 1;
    }
    return attack;
}

void noteDestroyed(const SiteFolder& site, report::Drill& drill, Terminal& terminal) {
    std::size_t destroyed = 0;
    for (std::size_t camera = 0; camera < drill.fleet.size(); ++camera) {
        if (!pathExists(site.store(drill.fleet, camera))) {
            strikeOff(drill.caseFiles, camera);
            ++destroyed;
        }
    }
    if (destroyed > 0) {
        terminal.warn(fmt::format("this site has lost {} already. The figures for footage are "
                                  "those of its plan, with every camera standing",
                                  countOf(destroyed, "camera")));
    }
}

/// A site's folder has more to lose than its footage.
Status addSiteRecords(const std::string& path, report::Drill& drill, Terminal& terminal) {
    if (const SiteFolder site(path); site.holdsSite() && pathExists(site.catalog())) {
        const Result<drive::Census> census =
            openSqliteCatalog(site.catalog()).and_then([&](const auto& catalog) {
                return drive::censusIn(*catalog, drill.fleet);
            });
        if (!census) {
            terminal.warn("case files are not counted: " + census.error().message);
        }
        drill.caseFiles = census.value_or(drive::Census());
        noteDestroyed(site, drill, terminal);
    } else if (LiveFolder(path).holdsSite()) {
        CENTIPEDE_TRY(const proto::Answer answer, askSite({.site = path}, {}, terminal));
        if (std::cmp_equal(answer.overview().nodes_size(), drill.fleet.size())) {
            drill.replicas = majorityIn(answer.overview());
            drill.caseFiles = drive::censusIn(answer.overview());
        }
    }
    return {};
}

std::string listAtRisk(const Fleet& fleet, const report::Forecast& forecast) {
    const std::vector<std::size_t> order = report::camerasAtRisk(fleet, forecast);
    std::string text = order.empty() ? "" : "Footage lost  Destroyed  Camera\n";
    for (const std::size_t camera : order) {
        text += fmt::format("{:>12}  {:>9}  {}\n", formatChance(forecast.lost[camera]),
                            formatChance(forecast.destroyed[camera]), fleet[camera].id.text());
    }
    return order.empty() ? text : text + '\n';
}

std::string describeAttack(const report::Drill& drill, const report::Forecast& forecast) {
    std::string text = "\n";
    for (const Disc& disc : drill.discs) {
        text += fmt::format(
            "Attack at {:.5f}, {:.5f}, with a radius of {:.0f} m{}.\n", disc.centre.lat,
            disc.centre.lon, disc.radiusM,
            disc.falloffM ? fmt::format(" and a falloff of {:.0f} m", *disc.falloffM) : "");
    }
    text += fmt::format(
        "It is expected to destroy {} of the cameras, and to lose the footage of {}.\n",
        formatExpected(forecast.expectedDestroyed), formatExpected(forecast.expectedLost));
    if (!drill.caseFiles.empty()) {
        text +=
            describeLoss(drill.caseFiles, expectedLost(drill.caseFiles, forecast.destroyed)) + '\n';
    }
    if (drill.outcome) {
        text += fmt::format(
            "Draw {} destroyed {}. Rebuilding test footage from the survivors failed for {}.\n",
            drill.seed, report::camerasDestroyed(drill),
            std::ranges::count(drill.outcome->lost, true));
    }
    return text;
}

} // namespace

Result<Exit> drill(const DrillArguments& arguments, Terminal& terminal) {
    if (arguments.at.empty() && !arguments.weakest && !arguments.replay) {
        return fail(Fault::BadInput,
                    "say where the attack is, with --at and --radius, --weakest or --replay");
    }
    SavedDrill attack{.name = "Drill"};
    CENTIPEDE_TRY(attack.discs, readDiscs(arguments));
    CENTIPEDE_TRY(PlanningJob job, PlanningJob::prepare(arguments.plan, terminal));
    if (arguments.replay) {
        CENTIPEDE_TRY(attack, findSavedDrill(job.config, *arguments.replay));
    }
    attack.name = arguments.name.value_or(attack.name);
    attack.seed = arguments.draw.value_or(attack.seed);
    CENTIPEDE_CHECK(job.plan());
    CENTIPEDE_CHECK(addSiteRecords(arguments.plan.fleet.path, job.drill, terminal));
    if (arguments.weakest) {
        CENTIPEDE_TRY(attack.discs, weakestAttack(job.drill, *arguments.weakest, terminal));
    }
    CENTIPEDE_CHECK(arguments.plan.save.empty() ? Status() : saveDrill(job.config, attack));
    job.drill.discs = attack.discs;
    job.drill.seed = attack.seed;

    const report::Forecast forecast = report::forecastOf(job.drill);
    if (std::ranges::max(forecast.destroyed) == 0) {
        terminal.warn("no camera is inside the attack. --at takes the latitude first");
    }
    if (arguments.run || arguments.draw || arguments.replay) {
        CENTIPEDE_TRY(job.drill.outcome, rehearse(job.config.fleet, job.config.schedule,
                                                  drawDestroyed(forecast.destroyed, attack.seed),
                                                  terminal.progress()));
    }
    CENTIPEDE_CHECK(job.writeFiles());
    terminal.result(job.toJson(), listAtRisk(job.config.fleet, forecast) + job.summary() +
                                      describeAttack(job.drill, forecast));
    return Exit::Done;
}

} // namespace centipede::cli
