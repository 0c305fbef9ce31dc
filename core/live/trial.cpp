#include "core/live/trial.hpp"

#include "core/base/child_process.hpp"
#include "core/base/log.hpp"
#include "core/live/backup.hpp"
#include "core/live/node_host.hpp"
#include "core/live/replicas.hpp"

namespace centipede {
namespace {

const char* const loopback = "127.0.0.1";
constexpr std::array<GeoPoint, Trial::nodes> trialPositions{
    {{48.000, 11.000}, {48.030, 11.010}, {48.010, 11.050}, {48.015, 11.020}}};

std::string trialNodeId(std::size_t node) {
    return fmt::format("node-{}", node + 1);
}

std::uint16_t portAfter(std::uint16_t first, std::size_t steps) {
    return static_cast<std::uint16_t>(first + steps);
}

} // namespace

LiveFolder Trial::homeIn(const Path& root, std::size_t coordinator) {
    return LiveFolder(root / fmt::format("coordinator-{}", coordinator + 1));
}

Status Trial::startCoordinator(const LiveFolder& home) {
    CENTIPEDE_TRY(auto host, CoordinatorHost::start(home));
    hosts_.push_back(std::move(host));
    return {};
}

void Trial::startNode(const Path& folder) {
    nodes_.emplace_back([folder](const std::stop_token& stop) {
        if (const Status ran = runNode(NodeFolder(folder), stop); !ran) {
            log(LogLevel::Warning, "{}: {}", folder.filename().native(), ran.error().message);
        }
    });
}

Status Trial::addNodes(const Path& root, SiteClient& client, std::uint16_t firstPort,
                       const Progress& progress) {
    for (std::size_t node = 0; node < nodes; ++node) {
        proto::Command command = commandTo(proto::Command::INVITE_NODE, trialNodeId(node));
        command.mutable_facts()->set_lat(trialPositions.at(node).lat);
        command.mutable_facts()->set_lon(trialPositions.at(node).lon);
        CENTIPEDE_TRY(const proto::Answer answer, client.ask(command, progress.stop));
        CENTIPEDE_TRY(const Token token, homeIn(root, 0).tokenFor(answer.secret(), 0));
        const std::uint16_t port = portAfter(firstPort, 3 * node);
        const NodeConfig config{.listen = {loopback, port},
                                .replicaPorts = {portAfter(port, 1), portAfter(port, 2)}};
        CENTIPEDE_CHECK(NodeFolder(root / trialNodeId(node)).join(token, config, progress.stop));
        startNode(root / trialNodeId(node));
    }
    return {};
}

Result<std::unique_ptr<Trial>> Trial::create(const Path& root, std::string_view passphrase,
                                             std::uint16_t firstPort, const Progress& progress) {
    if (!findProgram("etcd")) {
        return fail(Fault::NotFound, "etcd is not installed. It is in Debian's etcd-server");
    }
    if (std::error_code error; pathExists(root) && !std::filesystem::is_empty(root, error)) {
        return fail(Fault::BadInput, "{} is not empty. Choose a new or empty folder for the trial",
                    root.native());
    }
    Result<std::unique_ptr<Trial>> trial = setUp(root, passphrase, firstPort, progress);
    if (!trial) {
        // Half a trial could be neither resumed nor made again.
        std::error_code ignored;
        for (const auto& made : std::filesystem::directory_iterator(root, ignored)) {
            std::filesystem::remove_all(made, ignored);
        }
    }
    return trial;
}

Result<std::unique_ptr<Trial>> Trial::setUp(const Path& root, std::string_view passphrase,
                                            std::uint16_t firstPort, const Progress& progress) {
    const auto addressOf = [&](std::size_t coordinator) {
        return formatEndpoint({loopback, portAfter(firstPort, coordinator)});
    };
    const LiveFolder first = homeIn(root, 0);
    CENTIPEDE_TRY(const LiveSite site, describeSite("Trial", addressOf(0)));
    CENTIPEDE_CHECK(first.create(site, passphrase));
    auto trial = std::make_unique<Trial>();
    CENTIPEDE_CHECK(trial->startCoordinator(first));
    CENTIPEDE_TRY(const auto client, first.connect(progress.stop));
    CENTIPEDE_CHECK(trial->addNodes(root, *client, portAfter(firstPort, coordinators), progress));
    std::vector<std::string> allowed;
    for (std::size_t node = 0; node < nodes; ++node) {
        allowed.push_back(trialNodeId(node));
    }
    CENTIPEDE_CHECK(replicateOn(*client, allowed, 3, progress));
    const Path backup = root / "trial.backup";
    CENTIPEDE_CHECK(writeBackup(first, backup));
    for (std::size_t coordinator = 1; coordinator < coordinators; ++coordinator) {
        CENTIPEDE_CHECK(restoreAsStandby(backup, homeIn(root, coordinator), passphrase,
                                         addressOf(coordinator)));
        CENTIPEDE_CHECK(trial->startCoordinator(homeIn(root, coordinator)));
    }
    return trial;
}

Result<std::unique_ptr<Trial>> Trial::resume(const Path& root) {
    auto trial = std::make_unique<Trial>();
    for (std::size_t coordinator = 0; coordinator < coordinators; ++coordinator) {
        CENTIPEDE_CHECK(trial->startCoordinator(homeIn(root, coordinator)));
    }
    for (std::size_t node = 0; node < nodes; ++node) {
        trial->startNode(root / trialNodeId(node));
    }
    return trial;
}

} // namespace centipede
