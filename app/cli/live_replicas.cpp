// The commands for a live site's replicas and coordinators.

#include "app/cli/live.hpp"

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/live/replicas.hpp"
#include "core/live/services.hpp"
#include "core/live/trial.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Json describeProviders(const std::vector<Provider>& providers) {
    Json json = Json::array();
    for (const Provider& each : providers) {
        json.push_back({{"id", each.id},
                        {"address", each.address ? Json(formatEndpoint(*each.address)) : Json()},
                        {"state", each.state},
                        {"available", each.available}});
    }
    return json;
}

} // namespace

Json describeReplication(const proto::Overview& overview) {
    const proto::Replication& replication = overview.charter().replication();
    const std::optional<double> radius = catalogRadiusM(overview);
    return {{"replicated", replication.in_use()},
            {"wanted", replication.wanted()},
            {"eligible", std::vector<std::string>(replication.eligible().begin(),
                                                  replication.eligible().end())},
            {"replicas", describeProviders(providersOf(overview, Service::Replica))},
            {"coordinators", describeProviders(providersOf(overview, Service::Coordinator))},
            {"safe_radius_m", radius ? Json(*radius) : Json()},
            {"problem", overview.replication().problem()}};
}

std::string listReplication(const proto::Overview& overview) {
    std::string text = describeCatalog(overview) + '\n';
    for (const Provider& replica : providersOf(overview, Service::Replica)) {
        text += fmt::format("Replica on {}: {}\n", quote(replica.id), replica.state);
    }
    for (const Provider& coordinator : providersOf(overview, Service::Coordinator)) {
        text +=
            fmt::format("Coordinator at {}: {}\n", printable(coordinator.id), coordinator.state);
    }
    return text;
}

Result<Exit> replicateSite(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const proto::Answer before, askSite(arguments, {}, terminal));
    proto::Command command = commandTo(proto::Command::REPLICATE);
    command.mutable_allowed()->Assign(arguments.allowed.begin(), arguments.allowed.end());
    command.mutable_barred()->Assign(arguments.barred.begin(), arguments.barred.end());
    const std::uint32_t had = before.overview().charter().replication().wanted();
    command.set_replicas(
        arguments.replicas.value_or(had > 0 || !arguments.barred.empty() ? had : 3));
    CENTIPEDE_CHECK(askSite(arguments, command, terminal));
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(const auto client, folder.connect(terminal.stop()));
    CENTIPEDE_TRY(const proto::Overview overview, awaitReplicas(*client, terminal.progress()));
    folder.noteAddresses(overview);
    const std::string& problem = overview.replication().problem();
    const bool settled = areReplicasSettled(overview);
    terminal.result(describeReplication(overview),
                    listReplication(overview) +
                        (settled || problem.empty() ? "" : printable(problem, 800) + ".\n"));
    return settled ? Exit::Done : Exit::Findings;
}

Result<Exit> handOver(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const auto client, LiveFolder(arguments.site).connect(terminal.stop()));
    CENTIPEDE_TRY(const Endpoint leader, handOverAndWait(*client, terminal.progress()));
    const std::string address = formatEndpoint(leader);
    terminal.result({{"leader", address}},
                    fmt::format("The coordinator at {} leads.\n", printable(address)));
    return Exit::Done;
}

Result<Exit> forgetCoordinator(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Endpoint address, parseEndpoint(arguments.subject, usualCoordinatorPort));
    return tellSite(arguments,
                    commandTo(proto::Command::FORGET_COORDINATOR, formatEndpoint(address)),
                    terminal);
}

Result<Exit> findService(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Service service, parseService(arguments.subject));
    CENTIPEDE_TRY(const proto::Answer answer, askSite(arguments, {}, terminal));
    const std::vector<Provider> providers = providersOf(answer.overview(), service);
    std::string text = providers.empty() ? "The site has none.\n" : "";
    for (const Provider& each : providers) {
        text +=
            fmt::format("{:24}  {:24}  {}\n", printable(each.id),
                        printable(each.address.transform(formatEndpoint).value_or("")), each.state);
    }
    terminal.result({{"found", describeProviders(providers)}}, text);
    return Exit::Done;
}

Result<Exit> runTrial(const LiveArguments& arguments, Terminal& terminal) {
    const Path root = LiveFolder(arguments.site).root();
    const auto create = [&](const std::string& passphrase) {
        return Trial::create(root, passphrase, arguments.firstPort, terminal.progress());
    };
    CENTIPEDE_TRY(const auto trial,
                  Trial::isIn(root)
                      ? Trial::resume(root)
                      : readPassphrase(arguments.passphraseFile, true, terminal).and_then(create));
    const std::string home = Trial::homeIn(root, 0).root();
    terminal.result(
        {{"site", home}},
        fmt::format("A site with three coordinators and three replicas is running. Open {} in "
                    "the console, or give it to --site, and try centipede site hand-over.\n"
                    "Ctrl-C stops it, and the same command starts it again.\n",
                    printable(home, 1000)));
    waitForStop(terminal.stop());
    return Exit::Done;
}

} // namespace centipede::cli
