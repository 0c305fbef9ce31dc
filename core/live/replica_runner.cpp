#include "core/live/replica_runner.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/net/channel.hpp"
#include "core/replication/etcd.hpp"

namespace centipede {
namespace {

const char* const etcdProgram = "etcd";
const char* const dutyFile = "duty";
const char* const memberCertificateFile = "member.crt";
const char* const ensembleAuthorityFile = "authority.crt";
constexpr Duration betweenLaunches = 2s;

std::string urlOf(const proto::Address& address) {
    return etcdUrl(fromMessage(address).value_or(Endpoint()));
}

std::vector<std::string> tuning() {
    return {"--heartbeat-interval=100", "--election-timeout=500",
            fmt::format("--max-txn-ops={}", Ensemble::mostWriteKeys),
            fmt::format("--max-request-bytes={}", Ensemble::mostWriteBytes + mebibyte),
            // Every camera's record is written every two seconds, and no one reads the old ones.
            "--auto-compaction-mode=periodic", "--auto-compaction-retention=1m",
            "--snapshot-count=2000", // It would refuse a successor until the lost member had been
                                     // removed.
            "--strict-reconfig-check=false", "--log-level=error", "--tls-min-version=TLS1.3",
            "--client-cert-auth", "--peer-client-cert-auth"};
}

} // namespace

ReplicaRunner::ReplicaRunner(Settings settings) : settings_(std::move(settings)) {
    if (!duty_.ParseFromString(readFile(settings_.folder / dutyFile, mebibyte).value_or(""))) {
        duty_.Clear();
    }
    thread_ = std::jthread([this](const std::stop_token& stop) { supervise(stop); });
}

void ReplicaRunner::take(const proto::Duty& duty) {
    const std::scoped_lock lock(mutex_);
    if (duty.name() != duty_.name() && duty.charter_version() >= duty_.charter_version()) {
        duty_ = duty;
        fresh_ = true;
        problem_.clear();
        wake_.notify_one();
    }
}

void ReplicaRunner::addOffer(proto::Condition& condition) const {
    const std::scoped_lock lock(mutex_);
    if (!duty_.name().empty() || findProgram(etcdProgram)) {
        proto::Condition::Offer& offer = *condition.mutable_offer();
        offer.set_client_port(settings_.ports[0]);
        offer.set_peer_port(settings_.ports[1]);
        offer.set_name(duty_.name());
        offer.set_problem(problem_);
    }
}

Status ReplicaRunner::prepare(const proto::Duty& duty) const {
    // The duty goes first and comes last, so that no crash pairs it with another's data.
    std::error_code error;
    std::filesystem::remove(settings_.folder / dutyFile, error);
    if (std::filesystem::remove_all(settings_.folder, error); error) {
        return fail(Fault::Io, "could not remove {}: {}", settings_.folder.native(),
                    error.message());
    }
    if (duty.name().empty()) {
        return {};
    }
    CENTIPEDE_CHECK(makeFolders(settings_.folder));
    CENTIPEDE_CHECK(replaceFile(settings_.folder / memberCertificateFile, duty.certificate()));
    CENTIPEDE_CHECK(replaceFile(settings_.folder / ensembleAuthorityFile, duty.authority()));
    return replaceFile(settings_.folder / dutyFile, duty.SerializeAsString());
}

Result<std::unique_ptr<ChildProcess>> ReplicaRunner::launch(const proto::Duty& duty) const {
    const std::optional<Path> program = findProgram(etcdProgram);
    const auto own =
        std::ranges::find(duty.replicas(), duty.name(), &proto::Replication::Replica::name);
    if (!program || own == duty.replicas().end()) {
        return fail(Fault::NotFound, "{}",
                    program ? "its duty is malformed" : "etcd is not installed");
    }
    std::string cluster;
    for (const proto::Replication::Replica& replica : duty.replicas()) {
        cluster += fmt::format("{}{}={}", cluster.empty() ? "" : ",", replica.name(),
                               urlOf(replica.peer()));
    }
    std::vector<std::string> arguments = tuning();
    const auto add = [&](std::string_view name, const std::string& value) {
        arguments.push_back(fmt::format("--{}={}", name, value));
    };
    add("name", duty.name());
    add("data-dir", settings_.folder / "data");
    add("listen-client-urls", etcdUrl({settings_.listenHost, settings_.ports[0]}));
    add("listen-peer-urls", etcdUrl({settings_.listenHost, settings_.ports[1]}));
    add("advertise-client-urls", urlOf(own->client()));
    add("initial-advertise-peer-urls", urlOf(own->peer()));
    add("initial-cluster", cluster);
    add("initial-cluster-token", duty.ensemble());
    add("initial-cluster-state", duty.founding() ? "new" : "existing");
    for (const std::string side : {"", "peer-"}) {
        add(side + "cert-file", settings_.folder / memberCertificateFile);
        add(side + "key-file", settings_.keyFile);
        add(side + "trusted-ca-file", settings_.folder / ensembleAuthorityFile);
    }
    // A peer's certificate proves it, whatever address it dials from.
    return ChildProcess::start(*program, std::move(arguments),
                               {"ETCD_EXPERIMENTAL_PEER_SKIP_CLIENT_SAN_VERIFICATION=true"});
}

void ReplicaRunner::supervise(const std::stop_token& stop) {
    std::unique_ptr<ChildProcess> etcd;
    bool prepared = true;
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
        const proto::Duty duty = duty_;
        prepared = !std::exchange(fresh_, false) && prepared;
        lock.unlock();
        Status running;
        if (!prepared) {
            log(LogLevel::Info, "{} its replica of the catalog",
                duty.name().empty() ? "deleting" : "starting");
            etcd.reset();
            running = prepare(duty);
            prepared = running.has_value();
        }
        if (const auto status = etcd ? etcd->exitStatus() : std::nullopt) {
            etcd.reset();
            running = fail(Fault::Io, "Its etcd ended with status {}, and the node's log says why",
                           *status);
        } else if (running && !etcd && !duty.name().empty()) {
            running = launch(duty).transform([&](auto started) { etcd = std::move(started); });
        }
        lock.lock();
        if (!running && !fresh_) {
            problem_ = running.error().message;
            log(LogLevel::Warning, "the catalog's replica: {}", problem_);
        }
        const Duration wait = !running ? betweenLaunches : etcd ? Duration(500ms) : Duration(24h);
        wake_.wait_for(lock, stop, wait, [this] { return fresh_; });
    }
}

} // namespace centipede
