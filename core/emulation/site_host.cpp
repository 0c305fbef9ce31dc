#include "core/emulation/site_host.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"

#include <thread>

namespace centipede {
namespace {

constexpr std::string_view destroyedAtFile = "destroyed-at";
/// With no sign of progress for this long, a wait is given up.
constexpr Duration patience = 60s;
constexpr Duration closingPatience = 3s;
constexpr std::size_t startedAtOnce = 100;
constexpr std::size_t startedEachSecond = 30;

/// Where only some nodes name a circle, each of the rest is one by itself.
CircleEdge edgeOf(const SiteConfig& config, std::size_t camera) {
    const std::string& circle = config.fleet[camera].circle;
    std::set<std::string> members;
    bool anyNamed = false;
    for (const Camera& other : config.fleet) {
        anyNamed = anyNamed || !other.circle.empty();
        if (!circle.empty() && other.circle == circle) {
            members.insert(other.id.text());
        }
    }
    const auto named = config.circleLinks.find(config.circleLinks.contains(circle) ? circle : "*");
    const CircleLink link = named != config.circleLinks.end() ? named->second : CircleLink();
    return {anyNamed ? std::make_shared<const std::set<std::string>>(std::move(members)) : nullptr,
            {.delay = link.delay, .bitsPerSecond = link.bitsPerSecond}};
}

} // namespace

Result<bool> pollUntil(Duration limit, const std::function<Result<bool>()>& condition) {
    const SteadyTime deadline = steadyTime() + limit;
    while (true) {
        Result<bool> met = condition();
        if (!met || *met || steadyTime() >= deadline) {
            return met;
        }
        std::this_thread::sleep_for(20ms);
    }
}

SiteHost::SiteHost(SiteFolder folder, SiteConfig config, Descriptor lock, EmulationOptions options)
    : folder_(std::move(folder)),
      config_(std::move(config)),
      lock_(std::move(lock)),
      options_(std::move(options)),
      reported_(config_.fleet),
      directory_(reported_.size()),
      runtime_(std::thread::hardware_concurrency()),
      cameras_(reported_.size(),
               {.destroyed = false, .destroyedAt = {}, .fault = {}, .link = options_.links}),
      nodes_(reported_.size()) {
    for (std::size_t camera = 0; camera < reported_.size(); ++camera) {
        cameras_[camera].link.availability.self = reported_[camera].id.text();
        const std::optional<double> stated = reported_[camera].linkBitsPerSecond;
        if (stated && options_.links.bitsPerSecond == 0) {
            cameras_[camera].link.bitsPerSecond =
                std::clamp(*stated, slowestLinkBitsPerSecond, 1e12);
        }
    }
}

SiteHost::~SiteHost() {
    // First, since they would wait for the replicas.
    std::ignore = SiteHost::setCoordinatorsRunning(false, {});
    for (const auto& node : nodes_) {
        if (node) {
            node->cutPower();
        }
    }
}

Status SiteHost::prepare(const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(config_.fleet, config_.plan));
    // The code with the largest shards, and the most holders.
    Code code = std::ranges::max(provision.codes, {}, &Code::n);
    for (const Code each : provision.codes) {
        code.k = each.k > 0 ? std::min(code.k, each.k) : code.k;
    }
    // Two ends of a connection to each holder, a few files, and room for readers.
    CENTIPEDE_CHECK(allowOpenFiles(reported_.size() * (2 * code.n + 12) + 256));
    if (options_.pace) {
        CENTIPEDE_TRY(videos_, prepareVideos(folder_, config_, options_.sharedScenes, progress));
    }
    // A site that is opened only to be read drops nothing, whatever its spools still deliver.
    const double quota =
        options_.pace && config_.keepFor > Duration::zero()
            ? quotaBytesFor(
                  config_, code,
                  std::ranges::max(videos_, {}, &CameraVideo::bitsPerSecond).bitsPerSecond)
            : boundlessBytes;
    for (std::size_t camera = 0; camera < reported_.size(); ++camera) {
        // In proportion to its slots, so that the coordinator shares them out the same way again.
        reported_[camera].storageBytes =
            quota * std::max(0.5, static_cast<double>(provision.slots[camera]));
    }
    return {};
}

void SiteHost::setListening(std::size_t member, std::optional<Endpoint> address) {
    const std::scoped_lock lock(directoryMutex_);
    directory_[member] = std::move(address);
}

Status SiteHost::startNode(std::size_t camera, const SiteHealth& health) {
    EmulatedNodeSettings settings;
    settings.store = folder_.store(config_.fleet, camera);
    settings.node.camera = reported_[camera];
    // So that it listens.
    settings.node.camera.holds = reported_[camera].holds || reported_[camera].post != Post::None;
    settings.node.listenOn = {.host = emulatedHost, .port = 0};
    settings.node.coordinator = access_->coordinator;
    settings.node.partLength = config_.partLength;
    if (options_.pace && !reported_[camera].storageOnly) {
        settings.video = videos_[camera].file;
        settings.extraBitrate = options_.paddable ? extraBitrate_ : nullptr;
        settings.playing.pace = *options_.pace;
        // A large fleet begins in waves, since its handshakes take far longer than its parts.
        const std::size_t wave = (camera - std::min(camera, startedAtOnce)) / startedEachSecond;
        settings.playing.stagger = config_.partLength * camera / reported_.size() + 1s * wave;
    }
    if (const std::optional<ChainHead>& head = health.cameras[camera].head) {
        settings.playing.notBefore = head->end;
    }
    settings.replica = options_.replicas > 0;
    settings.link = cameras_[camera].link;
    settings.edge = edgeOf(config_, camera);
    settings.directory = [this](const Endpoint& address) {
        const std::scoped_lock lock(directoryMutex_);
        return std::ranges::contains(directory_, address);
    };
    settings.onListening = [this, camera](const Endpoint& address) {
        setListening(camera, address);
    };
    auto node = EmulatedNode::start(runtime_, std::move(settings));
    cameras_[camera] = {.destroyed = !node,
                        .destroyedAt = {},
                        .fault = node ? "" : node.error().message,
                        .link = cameras_[camera].link};
    if (!node) {
        return fail(node.error().fault, "camera {} could not start: {}",
                    quote(reported_[camera].id.text()), node.error().message);
    }
    nodes_[camera] = std::move(*node);
    return {};
}

Status SiteHost::start(const Progress& progress) {
    CENTIPEDE_CHECK(prepare(progress));
    CENTIPEDE_CHECK(startCoordinator());
    const SiteHealth health = leader().health();
    for (std::size_t camera = 0; camera < reported_.size(); ++camera) {
        CENTIPEDE_CHECK(progress.step("Starting the cameras", camera, reported_.size()));
        if (!pathExists(folder_.store(config_.fleet, camera))) {
            cameras_[camera].destroyed = true;
            const Path note = folder_.wreck(config_.fleet, camera) / destroyedAtFile;
            if (const auto time = readFile(note, kibibyte).and_then(parseTime)) {
                cameras_[camera].destroyedAt = *time;
            }
        } else if (const Status started = startNode(camera, health); !started) {
            // One ruined card must not keep the rest of the footage from being read.
            log(LogLevel::Warning, "{}", started.error().message);
        }
    }
    CENTIPEDE_CHECK(awaitReports(progress));
    CENTIPEDE_CHECK(options_.replicas > 0 ? replicate(progress) : Status());
    if (!options_.pace && health.plan) {
        // Footage that is still in a surviving camera's spool is footage too.
        if (const Result<Delivery> delivered = awaitDelivery(closingPatience, progress);
            !delivered && delivered.error().fault == Fault::Cancelled) {
            return std::unexpected(delivered.error());
        }
    }
    return options_.pace == Pace::RealTime ? folder_.announce(lock_, access_->coordinator)
                                           : Status();
}

Status SiteHost::awaitReports(const Progress& progress) const {
    std::string problem;
    CENTIPEDE_TRY(const bool inTime, pollUntil(patience, [&]() -> Result<bool> {
                      const SiteSnapshot now = snapshot();
                      std::size_t ready = 0;
                      for (std::size_t camera = 0; camera < now.cameras.size(); ++camera) {
                          const bool expected =
                              !now.cameras[camera].destroyed && !now.cameras[camera].link.down;
                          const CameraHealth& health = now.health.cameras[camera];
                          const std::scoped_lock lock(directoryMutex_);
                          const bool heard = health.state != CameraHealth::State::Unheard &&
                                             health.address == directory_[camera];
                          ready += heard || !expected ? 1U : 0U;
                      }
                      CENTIPEDE_CHECK(
                          progress.step("Hearing from the cameras", ready, now.cameras.size()));
                      problem = now.health.problem;
                      return !problem.empty() ||
                             (ready == now.cameras.size() && (now.health.plan || !options_.pace));
                  }));
    if (!inTime || !problem.empty()) {
        return fail(Fault::Io, "the site did not come up: {}",
                    inTime ? problem : "some cameras never reported to the coordinator");
    }
    return {};
}

SiteSnapshot SiteHost::snapshot() const {
    SiteHealth health = leader().health();
    const std::scoped_lock lock(mutex_);
    return {.health = std::move(health), .cameras = cameras_};
}

std::optional<NodeStatus> SiteHost::nodeStatus(std::size_t camera) const {
    const std::scoped_lock lock(mutex_);
    return checkIndex(camera) && nodes_[camera] ? std::optional(nodes_[camera]->status())
                                                : std::nullopt;
}

Status SiteHost::checkIndex(std::size_t camera) const {
    return camera < reported_.size()
               ? Status()
               : fail(Fault::BadInput, "the site has no camera number {}", camera);
}

Status SiteHost::destroy(const std::vector<std::size_t>& cameras) {
    const std::scoped_lock lock(mutex_);
    std::set<std::size_t> hit;
    for (const std::size_t camera : cameras) {
        CENTIPEDE_CHECK(checkIndex(camera));
        if (nodes_[camera]) {
            hit.insert(camera);
        }
    }
    for (const std::size_t camera : hit) {
        nodes_[camera]->cutPower();
    }
    for (const std::size_t camera : hit) {
        cameras_[camera].destroyed = true;
        cameras_[camera].destroyedAt = nodes_[camera]->awaitStop();
        nodes_[camera].reset();
        setListening(camera, std::nullopt);
    }
    for (const std::size_t camera : hit) {
        const Path wreck = folder_.wreck(config_.fleet, camera);
        CENTIPEDE_CHECK(makeFolders(wreck.parent_path()));
        CENTIPEDE_CHECK(renamePath(folder_.store(config_.fleet, camera), wreck));
        CENTIPEDE_CHECK(
            replaceFile(wreck / destroyedAtFile, formatTime(*cameras_[camera].destroyedAt)));
    }
    return {};
}

Status SiteHost::restore() {
    const SiteHealth health = leader().health();
    Status outcome;
    for (std::size_t camera = 0; camera < reported_.size(); ++camera) {
        const std::scoped_lock lock(mutex_);
        if (nodes_[camera]) {
            continue;
        }
        const Path store = folder_.store(config_.fleet, camera);
        const Path wreck = folder_.wreck(config_.fleet, camera);
        Status back;
        if (!pathExists(store)) {
            std::error_code ignored;
            std::filesystem::remove(wreck / destroyedAtFile, ignored);
            back = pathExists(wreck) ? renamePath(wreck, store)
                                     : folder_.enrolCamera(config_.fleet, camera);
        }
        back = back.and_then([&] { return startNode(camera, health); });
        outcome = outcome ? back : outcome;
    }
    // Until then, readers would be sent to the old addresses.
    CENTIPEDE_CHECK(awaitReports({}));
    return outcome;
}

/// A camera has settled when it has stopped recording, its surviving holders have all that it
/// recorded, and the coordinator knows where its chain ends.
SiteHost::Settling SiteHost::measureSettling() const {
    const SiteSnapshot now = snapshot();
    const std::map<CameraId, std::size_t> indexOf = indexById(reported_);
    const auto isGone = [&](const CameraId& holder) {
        const auto found = indexOf.find(holder);
        return found == indexOf.end() || now.cameras[found->second].destroyed;
    };
    Settling settling;
    for (std::size_t camera = 0; camera < reported_.size(); ++camera) {
        const std::optional<NodeStatus> node = nodeStatus(camera);
        if (!node) {
            ++settling.settled;
            continue;
        }
        settling.heldBytes += node->heldBytes;
        settling.activity += node->heldBytes + (node->head ? node->head->sequence : 0);
        settling.delivery.incompleteParts += node->waitingParts + node->undelivered;
        if (node->sourceOutcome && !*node->sourceOutcome) {
            settling.failure = node->sourceOutcome->error();
        }
        const bool stopped =
            options_.pace == Pace::Once && !closing_ && !reported_[camera].storageOnly
                ? node->sourceOutcome.has_value()
                : !node->recording;
        if (stopped && std::ranges::all_of(node->awaitedHolders, isGone) &&
            (!node->head || node->head == now.health.cameras[camera].head)) {
            ++settling.settled;
        } else if (!node->problem.empty()) {
            settling.problem =
                fmt::format("camera {}, {}", quote(reported_[camera].id.text()), node->problem);
        }
    }
    return settling;
}

Result<Delivery> SiteHost::waitUntilStored(const Progress& progress) {
    return awaitDelivery(patience, progress);
}

Result<Delivery> SiteHost::awaitDelivery(Duration stallLimit, const Progress& progress) const {
    Settling last;
    while (last.settled < reported_.size()) {
        const std::uint64_t before = last.activity;
        CENTIPEDE_TRY(
            const bool moved, pollUntil(stallLimit, [&]() -> Result<bool> {
                std::this_thread::sleep_for(20ms);
                last = measureSettling();
                CENTIPEDE_CHECK(progress.step(
                    fmt::format("{} MB stored; cameras finished", last.heldBytes / 1'000'000),
                    last.settled, reported_.size()));
                return last.failure || last.settled == reported_.size() || last.activity != before;
            }));
        if (last.failure) {
            return std::unexpected(*last.failure);
        }
        if (!moved) {
            return fail(Fault::Io, "nothing was stored for {} seconds: {}", stallLimit / 1s,
                        last.problem.empty() ? "the holders do not answer" : last.problem);
        }
    }
    return last.delivery;
}

Status SiteHost::close() {
    const auto everyNode = [this](void (EmulatedNode::*action)()) {
        const std::scoped_lock lock(mutex_);
        for (const auto& node : nodes_) {
            if (node) {
                std::invoke(action, *node);
            }
        }
    };
    closing_ = true;
    everyNode(&EmulatedNode::finishRecording);
    CENTIPEDE_CHECK(pollUntil(closingPatience, [this]() -> Result<bool> {
        return measureSettling().settled == reported_.size();
    }));
    everyNode(&EmulatedNode::tidy);
    return leader().save();
}

} // namespace centipede
