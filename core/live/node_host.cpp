#include "core/live/node_host.hpp"

#include "core/base/address.hpp"
#include "core/base/text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/metrics.hpp"
#include "core/live/power_supply.hpp"
#include "core/live/replica_runner.hpp"
#include "core/net/runtime.hpp"
#include "core/node/file_source.hpp"
#include "core/node/stream_source.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "core/base/parallel.hpp"

namespace centipede {
namespace {

constexpr Duration partingPatience = 3s;

/// The first is the node itself, and holds others' shards. Each further stream only records.
class NodeHost {
public:
    NodeHost(const NodeFolder& folder, NodeConfig config)
        : folder_(folder), config_(std::move(config)) {}
    NodeHost(const NodeHost&) = delete;
    NodeHost& operator=(const NodeHost&) = delete;
    ~NodeHost() {
        each([](Running& running) { running.node.reset(); });
    }

    Status add(const Credentials& credentials) {
        const std::size_t stream = running_.size();
        const Path store =
            folder_.resolve(config_.store) / (stream == 0 ? "" : NodeFolder::keyName(stream));
        CENTIPEDE_CHECK(makeFolders(store));
        CENTIPEDE_TRY(auto disk, openFolderAsDisk(store));
        CENTIPEDE_TRY(Member member, runtime_.join(credentials));
        CENTIPEDE_TRY(std::unique_ptr<Source> source, sourceFor(stream, *member.strand));
        Running& running = running_.emplace_back(credentials.certificate.identity().name,
                                                 std::move(member), std::move(disk));
        Status started;
        runOn(*running.member.strand, [&] {
            started =
                Node::start({*running.member.strand, *running.member.transport, *running.disk,
                             secureRandom()},
                            credentials, settingsFor(stream), std::move(source))
                    .transform([&](std::unique_ptr<Node> node) { running.node = std::move(node); });
        });
        return started;
    }

    StatusByCamera look() {
        StatusByCamera all;
        each([&](Running& running) { all[running.id] = running.node->status(); });
        return all;
    }

    void finish() {
        each([](Running& running) { running.node->finishRecording(); });
        const SteadyTime deadline = steadyTime() + partingPatience;
        const auto waits = [](const auto& camera) { return camera.second.waitingParts > 0; };
        while (std::ranges::any_of(look(), waits) && steadyTime() < deadline) {
            std::this_thread::sleep_for(20ms);
        }
        each([](Running& running) { running.node->tidy(); });
    }

private:
    struct Running {
        std::string id;
        Member member;
        std::unique_ptr<Disk> disk;
        std::unique_ptr<Node> node;
    };

    void each(const std::function<void(Running&)>& action) {
        for (Running& running : running_) {
            runOn(*running.member.strand, [&] { action(running); });
        }
    }

    Result<std::unique_ptr<Source>> sourceFor(std::size_t stream, Strand& strand) const {
        if (stream >= config_.streams.size()) {
            return nullptr;
        }
        const StreamAddress& from = config_.streams[stream];
        log(LogLevel::Info, "stream {} is {}", stream + 1, printable(withoutSecrets(from.address)));
        if (isNetworkStream(from.address)) {
            return std::make_unique<StreamSource>(strand, from);
        }
        CENTIPEDE_TRY(VideoFile file, VideoFile::open(folder_.resolve(from.address)));
        return std::make_unique<FileSource>(strand, folder_.resolve(from.address), std::move(file),
                                            Playing());
    }

    [[nodiscard]] NodeSettings settingsFor(std::size_t stream) {
        return {.camera = {.id = CameraId(running_[stream].id),
                           .position = config_.position.value_or(GeoPoint()),
                           .storageBytes = config_.storageBytes,
                           .linkBitsPerSecond = config_.linkBitsPerSecond,
                           .batterySeconds = config_.batterySeconds,
                           .storageOnly = config_.streams.empty(),
                           .holds = stream == 0,
                           .host = CameraId(stream == 0 ? "" : running_.front().id)},
                .listenOn = config_.listen,
                .coordinator = config_.coordinator,
                .partLength = config_.partLength,
                .advertised = stream == 0 ? config_.advertise : std::nullopt,
                .measures = true,
                .power = std::bind_front(readPower, folder_.resolve(config_.powerSupplies)),
                .onRenewed =
                    std::bind_front(saveCertificate, folder_.keys(), NodeFolder::keyName(stream)),
                .standbys = config_.standbys,
                .replica = stream == 0 ? &replica_ : nullptr};
    }

    const NodeFolder& folder_;
    NodeConfig config_;
    ReplicaRunner replica_{{.folder = folder_.resolve("replica"),
                            .keyFile = folder_.keys() / (NodeFolder::keyName(0) + ".key"),
                            .listenHost = config_.listen.host,
                            .ports = config_.replicaPorts}};
    Runtime runtime_{1};
    std::deque<Running> running_;
};

} // namespace

Status runNode(const NodeFolder& folder, const std::stop_token& stop) {
    CENTIPEDE_TRY(const NodeConfig config, folder.load());
    CENTIPEDE_TRY(const std::vector<Credentials> credentials, folder.credentials());
    if (config.streams.size() > credentials.size()) {
        return fail(Fault::BadInput,
                    "{} has {}, but the node joined with {}. Add it again with more",
                    folder.configFile().native(), countOf(config.streams.size(), "stream"),
                    credentials.size());
    }
    CENTIPEDE_CHECK(folder.checkStore(config, credentials.front()));
    CENTIPEDE_TRY(const Descriptor lock, openFile(folder.resolve(config.store), O_RDONLY));
    if (::flock(lock.get(), LOCK_EX | LOCK_NB) != 0) {
        return fail(Fault::Unavailable, "another centipede-node is using {}",
                    folder.resolve(config.store).native());
    }
    CENTIPEDE_CHECK(allowOpenFiles(256));
    setLogLevel(config.logLevel);

    NodeHost host(folder, config);
    for (const Credentials& each : credentials) {
        CENTIPEDE_CHECK(host.add(each));
    }
    std::unique_ptr<MetricsServer> metrics;
    if (config.metrics) {
        CENTIPEDE_TRY(metrics,
                      MetricsServer::start(*config.metrics, [&host] { return host.look(); }));
    }
    log(LogLevel::Info, "node {} is running",
        quote(credentials.front().certificate.identity().name));
    waitForStop(stop);
    host.finish();
    return {};
}

} // namespace centipede
