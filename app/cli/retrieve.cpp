#include "app/cli/reading.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/reader/retrieval.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Json toJson(const Retrieval& retrieval) {
    const ReadReport& report = retrieval.report;
    Json json{{"files", Json::array()},
              {"frames", report.frames},
              {"gaps", Json::array()},
              {"bad_shards", report.badShards()},
              {"holders", Json::array()}};
    for (const Path& file : retrieval.files) {
        json["files"].push_back(file.native());
    }
    json["audio_files"] = retrieval.audioFiles;
    json["uncertain"] = Json::array();
    for (const TimeRange& time : report.uncertain) {
        json["uncertain"].push_back({{"from", formatTime(time.from)}, {"to", formatTime(time.to)}});
    }
    if (report.captured) {
        json["first_frame"] = formatTime(report.captured->from);
        json["last_frame"] = formatTime(report.captured->to);
    }
    std::ranges::transform(report.gaps, std::back_inserter(json["gaps"]), gapAsJson);
    for (const HolderReport& holder : report.holders) {
        json["holders"].push_back({{"id", holder.id.text()},
                                   {"used_shards", holder.usedShards},
                                   {"bad_shards", holder.badShards},
                                   {"problem", holder.problem}});
    }
    return json;
}

std::string summarise(const Retrieval& retrieval, const TimeRange& captured) {
    const ReadReport& report = retrieval.report;
    const auto reached = std::ranges::count_if(
        report.holders, [](const HolderReport& holder) { return holder.problem.empty(); });
    std::string text =
        fmt::format("Recovered {} from {} to {}, with {} of {} in reach.\n",
                    countOf(report.frames, "frame"), formatTime(captured.from),
                    formatTime(captured.to), reached, countOf(report.holders.size(), "node"));
    for (const Gap& gap : report.gaps) {
        text += fmt::format("Gap from {} to {}: {}.\n", formatTime(gap.time.from),
                            formatTime(gap.time.to), gap.reason);
    }
    for (const TimeRange& time : report.uncertain) {
        text += fmt::format(
            "From {} to {} the camera did not know the time, so it may really be later.\n",
            formatTime(time.from), formatTime(time.to));
    }
    if (retrieval.files.size() > 1) {
        text += "Each gap, restart or change of picture size begins a new file:\n";
    }
    for (const Path& file : retrieval.files) {
        text += file.native() + '\n';
    }
    for (const Path& file : retrieval.audioFiles) {
        text += file.native() + '\n';
    }
    return text;
}

} // namespace

Result<Exit> retrieve(const ReadingArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const ReadRequest request, requestIn(arguments));
    CENTIPEDE_TRY(const SiteReading site, reach(arguments, terminal));
    CENTIPEDE_TRY(const Retrieval retrieval,
                  retrieveToFiles(site.access, request, arguments.output, terminal.stop()));

    const ReadReport& report = retrieval.report;
    for (const std::string& warning : retrieval.warnings) {
        terminal.warn(warning);
    }
    for (const HolderReport& holder : report.holders) {
        if (holder.badShards > 0) {
            terminal.warn(fmt::format("holder {} has {}", quote(holder.id.text()),
                                      countOf(holder.badShards, "corrupt shard")));
        }
    }
    if (!report.captured) {
        return terminal.fail(explainEmptyRead(request, report), toJson(retrieval));
    }
    terminal.result(toJson(retrieval), summarise(retrieval, *report.captured));
    return report.gaps.empty() ? Exit::Done : Exit::Findings;
}

} // namespace centipede::cli
