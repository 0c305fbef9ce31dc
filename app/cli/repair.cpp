#include "app/cli/live.hpp"

#include "core/base/text.hpp"
#include "core/emulation/emulated_site.hpp"
#include "core/live/repair.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

/// `before` runs first, once the site's coordinator does.
Result<RepairOutcome> repairEmulated(const SiteFolder& folder, const Progress& progress,
                                     const std::function<Status(SiteClient&)>& before = {}) {
    const Policy atOnce{.replaceAfter = 24h, .repairBitsPerSecond = 1e12, .settleFor = 1s};
    CENTIPEDE_TRY(const auto site,
                  EmulatedSite::open(
                      folder, {.pace = std::nullopt, .heals = true, .policy = atOnce}, progress));
    CENTIPEDE_TRY(const auto client,
                  SiteClient::make(site->access().credentials, site->access().coordinator));
    Result<RepairOutcome> outcome = (before ? before(*client) : Status()).and_then([&] {
        return repairSite(*client, progress);
    });
    CENTIPEDE_CHECK(site->close());
    return outcome;
}

Result<RepairOutcome> repairLive(const LiveFolder& folder, const Progress& progress) {
    CENTIPEDE_TRY(const auto client, folder.connect(progress.stop));
    return repairSite(*client, progress);
}

} // namespace

Result<proto::Answer> askStoppedSite(const LiveArguments& arguments, const proto::Command& command,
                                     Terminal& terminal) {
    proto::Answer answer;
    const auto ask = [&](SiteClient& client) -> Status {
        CENTIPEDE_CHECK(awaitCatalog(client, terminal.progress()));
        CENTIPEDE_TRY(answer, client.ask(command, terminal.stop()));
        return {};
    };
    CENTIPEDE_TRY(const RepairOutcome outcome,
                  repairEmulated(SiteFolder(arguments.site), terminal.progress(), ask));
    if (outcome.rebuiltShards > 0) {
        answer.mutable_text()->append(
            fmt::format(" The holders made {}.", countOf(outcome.rebuiltShards, "shard")));
    }
    return answer;
}

Result<Exit> repair(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder live(arguments.site);
    CENTIPEDE_TRY(const RepairOutcome outcome,
                  live.holdsSite()
                      ? repairLive(live, terminal.progress())
                      : repairEmulated(SiteFolder(arguments.site), terminal.progress()));
    Json json{{"rebuilt_shards", outcome.rebuiltShards},
              {"bytes_read", outcome.bytesRead},
              {"bytes_written", outcome.bytesWritten},
              {"bytes_crossed", outcome.bytesCrossed},
              {"liars", outcome.liars},
              {"lost", Json::array()},
              {"unfinished", outcome.unfinished},
              {"fewest_spare", outcome.fewestSpare ? Json(*outcome.fewestSpare) : Json()},
              {"lost_case_files", outcome.lostCaseFiles},
              {"case_files_unfinished", outcome.caseFilesUnfinished}};
    std::string text = fmt::format("Rebuilt {}, reading {} and writing {}.\n",
                                   countOf(outcome.rebuiltShards, "shard"),
                                   formatBytes(static_cast<double>(outcome.bytesRead)),
                                   formatBytes(static_cast<double>(outcome.bytesWritten)));
    if (outcome.fewestSpare) {
        text += fmt::format("The least protected footage has {} to spare.\n",
                            countOf(static_cast<std::size_t>(*outcome.fewestSpare), "holder"));
    }
    for (const RepairOutcome::Loss& loss : outcome.lost) {
        json["lost"].push_back(
            {{"camera", loss.camera}, {"parts", loss.parts ? Json(*loss.parts) : Json()}});
        text +=
            fmt::format("Beyond repair: {} of camera {}. retrieve gives the times.\n",
                        loss.parts ? countOf(*loss.parts, "part") : "footage", quote(loss.camera));
    }
    for (const std::string& liar : outcome.liars) {
        text += fmt::format("{} sent forged data, which was not used.\n", quote(liar));
    }
    if (!outcome.unfinished.empty()) {
        text += fmt::format("Still short of shards: {}, such as {}. {}\n",
                            countOf(outcome.unfinished.size(), "camera"),
                            quote(outcome.unfinished.front()), outcome.problem);
    }
    if (outcome.lostCaseFiles > 0) {
        text += fmt::format("Beyond repair: {}.\n", countOf(outcome.lostCaseFiles, "case file"));
    }
    text += outcome.caseFilesUnfinished ? "Some case files are still short of shards.\n" : "";
    terminal.result(json, text);
    return outcome.lost.empty() && outcome.unfinished.empty() && outcome.lostCaseFiles == 0 &&
                   !outcome.caseFilesUnfinished
               ? Exit::Done
               : Exit::Findings;
}

} // namespace centipede::cli
