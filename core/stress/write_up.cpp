#include "core/stress/write_up.hpp"

#include "core/base/text.hpp"
#include "core/report/drill_report.hpp"

#include <nlohmann/json.hpp>

namespace centipede::stress {
namespace {

using namespace report;
using Look = Chart::Series::Look;
using Measure = double (*)(const Sample&);

constexpr std::size_t mostRowsPrinted = 100;

Chart plot(std::span<const Sample> samples, Chart::Axis axis,
           std::initializer_list<std::pair<const char*, Measure>> measures,
           bool ofOverview = true) {
    Chart chart{.x = {"Seconds"}, .y = std::move(axis)};
    for (const auto& [name, measure] : measures) {
        Chart::Series series{.name = name, .look = chart.series.empty() ? Look::Main : Look::Other};
        for (const Sample& sample : samples) {
            if (sample.heard || !ofOverview) {
                series.points.push_back({std::round(sample.at), measure(sample)});
            }
        }
        chart.series.push_back(std::move(series));
    }
    return chart;
}

std::string secondsText(double seconds, int decimals = 1) {
    const double scale = std::pow(10, decimals);
    return fmt::format("{:.{}f} s", std::ceil(seconds * scale) / scale, decimals);
}

Grid stepsOf(const Outcome& outcome) {
    Grid grid{.columns = {{"At", 0.6, true},
                          {"Step", 5},
                          {"Nodes", 0.8, true},
                          {"Noticed in", 1.1, true},
                          {"Healed in", 1.1, true}}};
    auto incident = outcome.incidents.begin();
    for (const Step& step : outcome.scenario.steps) {
        auto& row = grid.rows.emplace_back(
            std::vector<std::string>{fmt::format("{:g} s", step.at), describe(step), "", "", ""});
        if (!step.isLoad()) {
            row[2] = step.kind == Step::Kind::CoordinatorLoss || step.kind == Step::Kind::Patrol ||
                             step.kind == Step::Kind::Lock || step.kind == Step::Kind::LeaderLoss
                         ? ""
                         : formatCount(incident->nodes);
            row[3] = incident->noticeS ? secondsText(*incident->noticeS) : "";
            row[3] = incident->noticeS && incident->noticed < incident->nodes ? "over " + row[3]
                                                                              : row[3];
            row[3] = incident->missed ? "never" : row[3];
            row[4] = incident->healS ? secondsText(*incident->healS) : "never";
            ++incident;
        }
    }
    for (const Step& step : outcome.skipped) {
        grid.rows.push_back({"", "Not run, since the site is live: " + describe(step), "", "", ""});
    }
    return grid;
}

void addCameras(const Outcome& outcome, std::vector<Block>& blocks) {
    Grid grid{.columns = {{"Camera", 3},
                          {"Destroyed at", 1.2, true},
                          {"Lost at the hit", 1.3, true},
                          {"Footage lost", 1.2, true}}};
    for (const auto& [camera, lost] : outcome.lostS) {
        const auto casualty = std::ranges::find(outcome.casualties, camera, &Casualty::camera);
        const bool hit = casualty != outcome.casualties.end();
        if (hit || lost > 0) {
            grid.rows.insert(lost > 0 ? grid.rows.begin() : grid.rows.end(),
                             {printable(outcome.fleet[camera].label()),
                              hit ? secondsText(casualty->at) : "",
                              hit ? secondsText(casualty->lostS, 2) : "",
                              lost > 0 ? secondsText(lost) : "none"});
        }
    }
    if (const std::size_t count = grid.rows.size(); count > 0) {
        grid.rows.resize(std::min(count, mostRowsPrinted));
        blocks.emplace_back(
            Heading{count > mostRowsPrinted
                        ? fmt::format("{} of the {} cameras that were hit or lost footage",
                                      mostRowsPrinted, formatCount(count))
                        : "Cameras that were hit or lost footage"});
        blocks.emplace_back(std::move(grid));
    }
}

MapFigure mapOf(const Outcome& outcome) {
    MapFigure map{.fleet = outcome.fleet,
                  .discs = outcome.discs,
                  .destroyed = std::vector<double>(outcome.fleet.size()),
                  .lost = std::vector<double>(outcome.fleet.size()),
                  .caption = "The site at the end of the test."};
    for (const Casualty& casualty : outcome.casualties) {
        map.destroyed[casualty.camera] = 1;
    }
    for (const auto& [camera, lost] : outcome.lostS) {
        map.lost[camera] = lost > 0 ? 1 : 0;
    }
    return map;
}

Json orNull(std::optional<double> value) {
    return value && std::isfinite(*value) ? Json(*value) : Json();
}

Json sampleAsJson(const Sample& sample) {
    return {{"at_s", sample.at},
            {"coordinator", sample.heard},
            {"recording", sample.pulse.recording},
            {"safe_radius_m", orNull(sample.safeRadiusM)},
            {"unprotected_s", sample.pulse.unprotectedSeconds},
            {"missing_shards", sample.pulse.missingShards},
            {"read_ms", sample.readMs},
            {"carried_bytes", sample.pulse.carriedBytes},
            {"stored_bits_per_second", sample.traffic.stored},
            {"repaired_bits_per_second", sample.traffic.repaired},
            {"served_bits_per_second", sample.traffic.served},
            {"load", sample.load}};
}

} // namespace

Chart chartOf(Topic topic, std::span<const Sample> samples) {
    switch (topic) {
    case Topic::Cameras:
        return plot(
            samples, {"Cameras"},
            {{"Recording", [](const Sample& s) { return static_cast<double>(s.pulse.recording); }},
             {"Short of shards",
              [](const Sample& s) { return static_cast<double>(s.pulse.unsettled); }}});
    case Topic::SafeRadius:
        return plot(samples, {"Safe radius", Chart::Unit::Metres},
                    {{"As stored", [](const Sample& s) { return s.safeRadiusM.value_or(0); }}});
    case Topic::Traffic:
        return plot(samples, {"Traffic, Mbit/s"},
                    {{"Stored", [](const Sample& s) { return s.traffic.stored / 1e6; }},
                     {"Repairs", [](const Sample& s) { return s.traffic.repaired / 1e6; }},
                     {"Read", [](const Sample& s) { return s.traffic.served / 1e6; }}});
    case Topic::Unprotected:
        return plot(samples, {"Not yet protected, s"},
                    {{"Worst camera", [](const Sample& s) { return s.pulse.unprotectedSeconds; }}});
    default:
        return plot(samples, {"Retrieval, ms"},
                    {{"Slowest", [](const Sample& s) { return s.readMs; }}}, false);
    }
}

std::string summarise(const Outcome& outcome) {
    std::string text;
    for (const Check& check : outcome.checks()) {
        if (!check.passed) {
            text += fmt::format(" {}: {}, and it must be {}.", check.title, check.text,
                                check.limitText);
        }
    }
    if (!text.empty()) {
        text.insert(0, "Failed.");
    } else {
        text = outcome.scenario.limits == Limits() ? "Finished. The scenario sets no limits."
                                                   : "Passed. The site stayed within every limit.";
    }
    if (const Sample* behind = outcome.fellBehind()) {
        text += fmt::format(" It fell behind at {}.", behind->loadText);
    } else if (const Sample peak = outcome.samples.empty()
                                       ? Sample()
                                       : std::ranges::max(outcome.samples, {}, &Sample::load);
               peak.load > 0) {
        text += fmt::format(" It kept up with {}.", peak.loadText);
    }
    return text;
}

Document writeUp(const Outcome& outcome, bool withFigures) {
    Document document{.kind = "Stress test",
                      .title = fmt::format("{}, on {}", outcome.scenario.name, outcome.site),
                      .date = dateToday()};
    std::vector<Block>& blocks = document.blocks;
    blocks.emplace_back(Verdict{summarise(outcome), outcome.passed() ? Tone::Good : Tone::Bad});
    Grid checks{
        .columns = {
            {"Measure", 2.5}, {"Result", 1.2, true}, {"Limit", 1.6, true}, {"Verdict", 1, true}}};
    for (const Check& check : outcome.checks()) {
        const char* const verdict = check.passed ? "passed" : "failed";
        checks.rows.push_back(
            {check.title, check.text, check.limitText, check.limit && check.value ? verdict : ""});
    }
    blocks.emplace_back(std::move(checks));
    blocks.emplace_back(Heading{"Steps"});
    if (!outcome.scenario.description.empty()) {
        blocks.emplace_back(Paragraph{outcome.scenario.description});
    }
    blocks.emplace_back(stepsOf(outcome));
    if (withFigures && !outcome.casualties.empty()) {
        blocks.emplace_back(mapOf(outcome));
    }
    addCameras(outcome, blocks);
    if (withFigures) {
        blocks.emplace_back(Heading{"As it ran"});
        for (const Topic topic : allTopics) {
            blocks.emplace_back(ChartFigure{.chart = chartOf(topic, outcome.samples)});
        }
    }
    blocks.emplace_back(Heading{"Method"});
    blocks.emplace_back(Paragraph{fmt::format(
        "{} Losses come from reading back {}. Retrieval is the wait for a first frame, over {}, of "
        "which {} failed.",
        outcome.live
            ? "The site is live, so only readers and marked test data ran."
            : fmt::format("It ran with the seed {} on an emulated copy, whose {} share one "
                          "machine. A holder was replaced after {:g} s away.",
                          outcome.scenario.seed, countOf(outcome.fleet.size(), "node"),
                          outcome.scenario.replaceAfterS),
        countOf(outcome.lostS.size(), "camera"),
        countOf(outcome.readMs.size() + outcome.failedReads, "read"),
        formatCount(outcome.failedReads))});
    return document;
}

Json toJson(const Outcome& outcome) {
    Json json{{"scenario", outcome.scenario.name},
              {"site", outcome.site},
              {"live", outcome.live},
              {"passed", outcome.passed()},
              {"summary", summarise(outcome)}};
    for (const char* list : {"checks", "incidents", "destroyed", "lost", "skipped", "samples"}) {
        json[list] = Json::array();
    }
    for (const Check& check : outcome.checks()) {
        json["checks"].push_back({{"name", check.key},
                                  {"value", orNull(check.value)},
                                  {"text", check.text},
                                  {"limit", orNull(check.limit)},
                                  {"passed", check.passed}});
    }
    for (const Incident& incident : outcome.incidents) {
        json["incidents"].push_back({{"kind", kindOf(incident.step).key},
                                     {"at_s", incident.step.at},
                                     {"nodes", incident.nodes},
                                     {"noticed", incident.noticed},
                                     {"notice_s", orNull(incident.noticeS)},
                                     {"heal_s", orNull(incident.healS)},
                                     {"takeover_s", orNull(incident.takeoverS)},
                                     {"replica_s", orNull(incident.replicaS)}});
    }
    for (const Casualty& casualty : outcome.casualties) {
        json["destroyed"].push_back({{"camera", outcome.fleet[casualty.camera].id.text()},
                                     {"at_s", casualty.at},
                                     {"lost_s", casualty.lostS}});
    }
    for (const auto& [camera, lost] : outcome.lostS) {
        if (lost > 0) {
            json["lost"].push_back({{"camera", outcome.fleet[camera].id.text()}, {"lost_s", lost}});
        }
    }
    for (const Step& step : outcome.skipped) {
        json["skipped"].push_back(kindOf(step).key);
    }
    const Sample* behind = outcome.fellBehind();
    json["fell_behind"] =
        behind != nullptr ? Json{{"at_s", behind->at}, {"load", behind->loadText}} : Json();
    std::ranges::transform(outcome.samples, std::back_inserter(json["samples"]), sampleAsJson);
    return json;
}

std::string toJsonFile(const Outcome& outcome) {
    return toJson(outcome).dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace centipede::stress
