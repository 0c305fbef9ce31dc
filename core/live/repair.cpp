#include "core/live/repair.hpp"

#include "core/base/text.hpp"
#include "core/drive/census.hpp"
#include "core/node/messages.hpp"

#include <climits>
#include <thread>

namespace centipede {
namespace {

using OverviewNode = proto::Overview::Node;

constexpr Duration lookEvery = 200ms;

RepairOutcome outcomeBetween(const proto::Overview& before, const proto::Overview& after) {
    std::map<std::string, const OverviewNode*> earlier;
    for (const OverviewNode& node : before.nodes()) {
        earlier[node.id()] = &node;
    }
    RepairOutcome outcome{.problem = printable(after.problem(), 500),
                          .caseFilesUnfinished = after.drive().mending()};
    for (const drive::FileGroup& group : drive::censusIn(after)) {
        outcome.lostCaseFiles += group.keepers.code.n < group.keepers.code.k ? group.files : 0;
    }
    for (const OverviewNode& node : after.nodes()) {
        const OverviewNode& was =
            earlier.contains(node.id()) ? *earlier[node.id()] : OverviewNode::default_instance();
        // A node that has restarted counts from nothing again.
        const auto since = [&](std::uint64_t (proto::Condition::*count)() const) {
            const std::uint64_t now = (node.condition().*count)();
            return now >= (was.condition().*count)() ? now - (was.condition().*count)() : now;
        };
        outcome.rebuiltShards += since(&proto::Condition::rebuilt_shards);
        outcome.bytesRead += since(&proto::Condition::repair_bytes_read);
        outcome.bytesWritten += since(&proto::Condition::repair_bytes_written);
        outcome.bytesCrossed += since(&proto::Condition::repair_bytes_crossed);
        for (const std::string& liar : node.condition().liars()) {
            outcome.liars.insert(printable(liar));
        }
        if (node.lost_parts() > 0 || (was.spare_shards() < 0 && was.record().has_head())) {
            outcome.lost.push_back({node.id(), node.lost_parts() > 0
                                                   ? std::optional(node.lost_parts())
                                                   : std::nullopt});
        }
        if (node.record().has_head() && node.spare_shards() >= 0) {
            outcome.fewestSpare =
                std::min(outcome.fewestSpare.value_or(INT_MAX), node.spare_shards());
        }
        if (!node.whole()) {
            outcome.unfinished.push_back(node.id());
        }
    }
    return outcome;
}

} // namespace

Result<proto::Overview> awaitCatalog(SiteClient& client, const Progress& progress) {
    const SteadyTime deadline = steadyTime() + 1min;
    while (true) {
        CENTIPEDE_TRY(proto::Answer answer, client.ask({}, progress.stop));
        if (!answer.overview().recovering()) {
            return std::move(*answer.mutable_overview());
        }
        if (steadyTime() > deadline) {
            return fail(
                Fault::Unavailable,
                "no node has reached the coordinator in a minute. It will go on when it next runs");
        }
        CENTIPEDE_CHECK(progress.step("Gathering what the nodes know", 0, 1));
        std::this_thread::sleep_for(lookEvery);
    }
}

Result<RepairOutcome> repairSite(SiteClient& client, const Progress& progress) {
    CENTIPEDE_TRY(const proto::Overview before, awaitCatalog(client, progress));
    CENTIPEDE_CHECK(client.ask(commandTo(proto::Command::CHECK), progress.stop));
    // Reading a disk back shows no progress, and is slow where there is much on it.
    std::uint64_t mostHeld = 0;
    for (const OverviewNode& node : before.nodes()) {
        mostHeld = std::max(mostHeld, std::min<std::uint64_t>(node.held_bytes(), 1ULL << 50U));
    }
    const Duration patience = 45s + 4 * fromMessage(before.charter().policy()).settle() +
                              std::chrono::seconds(mostHeld / 5'000'000);
    std::pair<std::uint64_t, std::size_t> state;
    for (SteadyTime moved = steadyTime();;) {
        std::this_thread::sleep_for(lookEvery);
        CENTIPEDE_TRY(const proto::Answer answer, client.ask({}, progress.stop));
        RepairOutcome outcome = outcomeBetween(before, answer.overview());
        if (const std::pair now(outcome.bytesRead, outcome.unfinished.size());
            std::exchange(state, now) != now) {
            moved = steadyTime();
        }
        const bool planning = answer.overview().planning() || outcome.caseFilesUnfinished;
        if ((!planning && (outcome.unfinished.empty() || !outcome.problem.empty())) ||
            steadyTime() - moved > patience) {
            return outcome;
        }
        const auto all = static_cast<std::size_t>(answer.overview().nodes_size());
        CENTIPEDE_CHECK(progress.step(
            fmt::format("{} rebuilt; cameras whole",
                        countOf(static_cast<std::size_t>(outcome.rebuiltShards), "shard")),
            all - outcome.unfinished.size(), all));
    }
}

} // namespace centipede
