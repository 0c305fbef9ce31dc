#include "app/cli/commands.hpp"

#include "core/study/study.hpp"
#include "ui/report/report_file.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Json chartsIn(const study::Study& found) {
    Json charts = Json::array();
    for (const report::Block& block : found.evidence) {
        if (const auto* figure = std::get_if<report::ChartFigure>(&block)) {
            Json each{{"caption", figure->caption},
                      {"x", figure->chart.x.title},
                      {"y", figure->chart.y.title}};
            for (const Chart::Series& series : figure->chart.series) {
                for (const Point point : series.points) {
                    each["series"][series.name].push_back({point.x, point.y});
                }
            }
            charts.push_back(std::move(each));
        }
    }
    return charts;
}

study::StudySettings settingsFrom(const StudyArguments& arguments) {
    study::StudySettings settings;
    auto& [centipede, clec, adaptive, archive, relay, dedup] = settings;
    dedup.runs = arguments.runs.value_or(dedup.runs);
    dedup.seed = arguments.seed.value_or(dedup.seed);
    dedup.putMegabytes =
        arguments.putMegabytes.empty() ? dedup.putMegabytes : arguments.putMegabytes;
    relay.seed = arguments.seed.value_or(relay.seed);
    centipede.runs = arguments.runs.value_or(centipede.runs);
    centipede.slots = arguments.slots.value_or(centipede.slots);
    centipede.seed = arguments.seed.value_or(centipede.seed);
    adaptive = {arguments.runs.value_or(adaptive.runs), centipede.seed};
    archive = {arguments.runs.value_or(archive.runs), centipede.seed};
    clec.chunkBytes = 1e6 * arguments.chunkMegabytes.value_or(clec.chunkBytes / 1e6);
    clec.crossingBitsPerSecond =
        1e6 * arguments.crossingMegabits.value_or(clec.crossingBitsPerSecond / 1e6);
    clec.crossingDelay =
        arguments.crossingMs ? fromSeconds(*arguments.crossingMs / 1000) : clec.crossingDelay;
    return settings;
}

} // namespace

Result<Exit> runStudy(const StudyArguments& arguments, Terminal& terminal) {
    for (const std::string& file : arguments.reports) {
        CENTIPEDE_TRY(const report::Format format, report::formatOfFile(file));
        if (format != report::Format::Pdf && format != report::Format::Html) {
            return fail(Fault::BadInput,
                        "a study is written as .pdf or .html. --json gives its figures");
        }
    }
    CENTIPEDE_TRY(const study::Study found,
                  study::studyNamed(arguments.paper, settingsFrom(arguments), terminal.progress()));
    const report::Document document = study::writeUp(found);
    for (const std::string& file : arguments.reports) {
        CENTIPEDE_CHECK(report::writeDocument(file, document));
    }
    Json json{{"claims", Json::array()},
              {"assumptions", found.assumptions},
              {"figures", found.figures},
              {"charts", chartsIn(found)}};
    for (const study::Claim& claim : found.claims) {
        json["claims"].push_back({{"source", claim.source},
                                  {"paper", claim.paper},
                                  {"ours", claim.ours},
                                  {"holds", claim.holds}});
    }
    terminal.result(json, report::toPlainText(document));
    return Exit::Done;
}

} // namespace centipede::cli
