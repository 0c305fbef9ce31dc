#include "core/live/replicas.hpp"

#include "core/base/parallel.hpp"
#include "core/net/channel.hpp"
#include "core/replication/etcd.hpp"

namespace centipede {
namespace {

/// Longer than a replica has to start.
constexpr Duration settlingPatience = 45s;
constexpr Duration handOverPatience = 20s;

std::size_t soundReplicas(const proto::Overview& overview) {
    const proto::ReplicationHealth& health = overview.replication();
    return static_cast<std::size_t>(
        std::ranges::count_if(health.voting(), [&](const std::string& name) {
            return std::ranges::contains(health.answering(), name);
        }));
}

} // namespace

Result<std::shared_ptr<Ensemble>> reachReplicas(const SigningKey& authority,
                                                const proto::Replication& replication) {
    CENTIPEDE_TRY(const Vault vault, Vault::derive(authority, replication.ensemble()));
    std::vector<Endpoint> members;
    for (const proto::Replication::Replica& replica : replication.replicas()) {
        members.push_back(fromMessage(replica.client()).value_or(Endpoint()));
    }
    return openEtcd(vault, std::move(members));
}

bool areReplicasSettled(const proto::Overview& overview) {
    const proto::Replication& replication = overview.charter().replication();
    return std::cmp_equal(replication.replicas_size(), replication.wanted()) &&
           (replication.wanted() == 0 || soundReplicas(overview) == replication.wanted()) &&
           std::ranges::all_of(replication.replicas(), [&](const auto& replica) {
               return std::ranges::contains(replication.eligible(), replica.node());
           });
}

Result<proto::Overview> awaitReplicas(SiteClient& client, const Progress& progress) {
    SteadyTime deadline = steadyTime() + settlingPatience;
    for (std::size_t sound = 0;; waitForStop(progress.stop, 250ms)) {
        const Result<proto::Answer> answer = client.ask({}, progress.stop);
        const bool late = steadyTime() >= deadline;
        if (!answer && (late || answer.error().fault != Fault::Unavailable)) {
            return std::unexpected(answer.error());
        }
        if (!answer) {
            continue;
        }
        const proto::Overview& overview = answer->overview();
        if (late || areReplicasSettled(overview)) {
            return overview;
        }
        if (std::exchange(sound, soundReplicas(overview)) != soundReplicas(overview)) {
            deadline = steadyTime() + settlingPatience;
        }
        CENTIPEDE_CHECK(
            progress.step("Waiting for the replicas", sound,
                          std::max<std::size_t>(overview.charter().replication().wanted(), sound)));
    }
}

Status replicateOn(SiteClient& client, const std::vector<std::string>& nodes, std::size_t replicas,
                   const Progress& progress) {
    proto::Command command = commandTo(proto::Command::REPLICATE);
    command.set_replicas(static_cast<std::uint32_t>(replicas));
    command.mutable_allowed()->Assign(nodes.begin(), nodes.end());
    const auto areFit = [&](const proto::Answer& answer) {
        return std::ranges::all_of(answer.overview().nodes(), [&](const auto& node) {
            return (node.unfit().empty() && node.condition().has_offer()) ||
                   !std::ranges::contains(nodes, node.id());
        });
    };
    const SteadyTime deadline = steadyTime() + 30s;
    while (client.ask({}, progress.stop).transform(areFit) != true && steadyTime() < deadline) {
        CENTIPEDE_CHECK(progress.step("Starting the nodes", 0, 1));
        waitForStop(progress.stop, 250ms);
    }
    CENTIPEDE_CHECK(client.ask(command, progress.stop));
    CENTIPEDE_TRY(const proto::Overview overview, awaitReplicas(client, progress));
    return areReplicasSettled(overview) ? Status()
                                        : fail(Fault::Io, "the replicas did not start. {}",
                                               overview.replication().problem());
}

Result<Endpoint> handOverAndWait(SiteClient& client, const Progress& progress) {
    const auto leaderIn = [](const proto::Answer& answer) {
        return fromMessage(answer.overview().replication().leader());
    };
    CENTIPEDE_TRY(const proto::Answer before, client.ask({}, progress.stop));
    CENTIPEDE_CHECK(client.ask(commandTo(proto::Command::HAND_OVER), progress.stop));
    for (const SteadyTime deadline = steadyTime() + handOverPatience; steadyTime() < deadline;
         waitForStop(progress.stop, 250ms)) {
        CENTIPEDE_CHECK(progress.step("Waiting for another coordinator", 0, 1));
        const auto leader =
            client.ask({}, progress.stop).transform(leaderIn).value_or(std::nullopt);
        if (leader && leader != leaderIn(before)) {
            return *leader;
        }
    }
    return fail(Fault::Unavailable, "no other coordinator has taken over in {} s",
                handOverPatience / 1s);
}

} // namespace centipede
