#include "core/study/clec_bench.hpp"

#include "core/coding/pieces.hpp"
#include "core/emulation/link.hpp"
#include "core/net/runtime.hpp"
#include "core/node/holder_service.hpp"
#include "core/node/sounder.hpp"
#include "core/part/sealing.hpp"
#include "core/planning/circles.hpp"
#include "core/planning/planner.hpp"

#include <future>

namespace centipede::study {
namespace {

/// A part is far smaller than twelve chunks, so a chunk is one holder's shards of this many.
constexpr Sequence partsInAChunk = 16;
const char* const recordingCamera = "camera";

struct BenchNode {
    CameraId id;
    Strand* strand = nullptr;
    std::unique_ptr<Disk> disk;
    std::unique_ptr<Disk> emptyDisk;
    std::optional<ShardStore> emptyStore;
    std::unique_ptr<Link> link;
    std::unique_ptr<SiteClock> clock;
    std::unique_ptr<HolderService> holder;
    std::unique_ptr<LinePool> lines;
    std::unique_ptr<Sounder> sounder;
    std::unique_ptr<HolderCircle> circle;
    std::unique_ptr<Rebuild> rebuild;
};

class RunningBench final : public ClecBench {
public:
    RunningBench(ClecSettings settings, Code code, Progress progress, Credentials authority)
        : settings_(settings),
          code_(code),
          progress_(std::move(progress)),
          authority_(std::move(authority)) {}
    RunningBench(const RunningBench&) = delete;
    RunningBench& operator=(const RunningBench&) = delete;

    ~RunningBench() override {
        for (std::unique_ptr<BenchNode>& node : nodes_) {
            runOn(*node->strand, [&] { node.reset(); });
        }
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    Status begin(Code grouped) {
        std::error_code ignored;
        std::string name = std::filesystem::temp_directory_path(ignored) / "centipede-clec-XXXXXX";
        if (::mkdtemp(name.data()) == nullptr) {
            return systemFailure("make", name);
        }
        folder_ = name;
        for (const std::size_t size : regionSizes) {
            std::set<std::string> region;
            while (region.size() < size) {
                region.insert(fmt::format("n{:02}", nodes_.size() + region.size() + 1));
            }
            const CircleEdge edge{std::make_shared<const std::set<std::string>>(region),
                                  {.delay = settings_.crossingDelay,
                                   .bitsPerSecond = settings_.crossingBitsPerSecond}};
            for (const std::string& id : region) {
                CENTIPEDE_CHECK(addNode(id, edge));
            }
        }
        CENTIPEDE_CHECK(measureCircles().and_then(
            [&](const std::vector<std::string>& circles) { return assign(circles, grouped); }));
        return store();
    }

    [[nodiscard]] const std::vector<std::string>& circles() const override { return circles_; }
    [[nodiscard]] double storage() const override { return storage_; }

    Result<Fetching> fetch(std::size_t reader, std::size_t shard,
                           const std::set<std::size_t>& failed) override {
        BenchNode& node = *nodes_[reader];
        const Holding& holding = assignment_.holdings.front();
        std::map<CameraId, Endpoint> addresses = assignment_.addresses;
        for (const std::size_t away : failed) {
            addresses.erase(holding.holders[away]);
        }
        ShardStore& store =
            failed.contains(reader) ? node.emptyStore.value() : node.holder->forMending().store;
        // As in any repair, the holders have compared their shards before the first is fetched.
        CENTIPEDE_CHECK(waitFor<bool>(node, [&](const auto& done) {
            node.circle.reset();
            node.circle =
                std::make_unique<HolderCircle>(*node.strand, *node.lines, authority_.certificate,
                                               node.id, holding, addresses, assignment_.circles);
            node.circle->compare(store, {earliestTime, systemTime()}, earliestTime,
                                 std::bind_front(done, true));
        }));
        const std::uint64_t combinedBefore = combinedBytes();
        const SteadyTime began = steadyTime();
        CENTIPEDE_TRY(const auto outcome, waitFor<Rebuild::Outcome>(node, [&](const auto& done) {
                          node.rebuild = std::make_unique<Rebuild>(
                              *node.circle, store, mendingOf(*node.circle, shard), done);
                      }));
        const double seconds = toSeconds(steadyTime() - began);
        runOn(*node.strand, [&] { node.rebuild.reset(); });
        if (outcome.shards.size() != partsInAChunk) {
            return fail(Fault::Unavailable, "chunk {} could not be rebuilt. Try faster links",
                        shard);
        }
        const auto read = static_cast<double>(outcome.bytesRead + combinedBytes() - combinedBefore);
        return Fetching{seconds, read / settings_.chunkBytes,
                        static_cast<double>(outcome.bytesCrossed) / settings_.chunkBytes};
    }

private:
    /// `start` runs on the node's strand, and is given the function that ends the wait.
    template <class Value, class Start>
    Result<Value> waitFor(const BenchNode& node, const Start& start) const {
        const auto promise = std::make_shared<std::promise<Value>>();
        std::future<Value> future = promise->get_future();
        runOn(*node.strand,
              [&] { start([promise](Value value) { promise->set_value(std::move(value)); }); });
        while (future.wait_for(50ms) != std::future_status::ready) {
            if (progress_.stop.stop_requested()) {
                return fail(Fault::Cancelled, "cancelled");
            }
        }
        return future.get();
    }

    Status addNode(const std::string& id, const CircleEdge& edge) {
        CENTIPEDE_TRY(const Credentials own,
                      enrol(authority_, {Role::Node, id}, secureRandom(), systemTime()));
        CENTIPEDE_TRY(Member member, runtime_.join(own));
        BenchNode& node =
            *nodes_.emplace_back(std::make_unique<BenchNode>(CameraId(id), member.strand));
        const LogOwner owner{authority_.certificate.identity().name, id};
        CENTIPEDE_CHECK(makeFolders(folder_ / id / "empty"));
        CENTIPEDE_TRY(node.disk, openFolderAsDisk(folder_ / id));
        CENTIPEDE_TRY(node.emptyDisk, openFolderAsDisk(folder_ / id / "empty"));
        CENTIPEDE_TRY(ShardStore store, ShardStore::open(*node.disk, owner));
        CENTIPEDE_TRY(ShardStore empty, ShardStore::open(*node.emptyDisk, owner));
        node.emptyStore.emplace(std::move(empty));
        Status listening;
        runOn(*node.strand, [&] {
            node.link = Link::over(
                *node.strand, std::move(member.transport), [](const Endpoint&) { return true; },
                edge);
            node.link->setConditions({.bitsPerSecond = settings_.linkBitsPerSecond});
            node.clock = std::make_unique<SiteClock>(*node.strand);
            node.holder = std::make_unique<HolderService>(
                *node.clock, *node.link, authority_.certificate, node.id, std::move(store), [] {});
            node.lines = std::make_unique<LinePool>(*node.strand, *node.link);
            listening = node.holder->server().listen(*node.link, {"127.0.0.1", 0});
        });
        CENTIPEDE_CHECK(listening);
        assignment_.addresses[node.id] = node.holder->server().endpoint();
        return {};
    }

    Result<std::vector<std::string>> measureCircles() {
        std::vector<std::future<Sounder::Trips>> soundings;
        std::vector<Joiner> joiners;
        for (const std::unique_ptr<BenchNode>& node : nodes_) {
            const auto promise = std::make_shared<std::promise<Sounder::Trips>>();
            soundings.push_back(promise->get_future());
            runOn(*node->strand, [&] {
                node->sounder = std::make_unique<Sounder>(
                    *node->strand, *node->link,
                    [promise](Sounder::Trips trips) { promise->set_value(std::move(trips)); });
                for (const Joiner& earlier : joiners) {
                    node->sounder->add(CameraId(earlier.id),
                                       assignment_.addresses.at(CameraId(earlier.id)));
                }
            });
            joiners.emplace_back(node->id.text()).trips.emplace();
        }
        for (std::size_t node = 1; node < nodes_.size(); ++node) {
            while (soundings[node].wait_for(50ms) != std::future_status::ready) {
                if (progress_.stop.stop_requested()) {
                    return fail(Fault::Cancelled, "cancelled");
                }
            }
            const Sounder::Trips trips = soundings[node].get();
            for (std::size_t earlier = 0; earlier < node; ++earlier) {
                if (const auto trip = trips.find(nodes_[earlier]->id); trip != trips.end()) {
                    joiners[node].trips.value().emplace_back(earlier, trip->second);
                }
            }
        }
        return joinCircles(joiners);
    }

    /// Leaves the nodes in the order of their shards.
    Status assign(const std::vector<std::string>& circles, Code grouped) {
        Fleet fleet;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            fleet.push_back({.id = nodes_[node]->id,
                             .position = {1, 1},
                             .storageOnly = true,
                             .circle = circles[node]});
        }
        fleet.push_back({.id = CameraId(recordingCamera), .position = {1, 1}, .holds = false});
        CENTIPEDE_TRY(const Plan plan,
                      makePlan(fleet, {.code = grouped, .strategy = Strategy::Random}));
        Holding& holding = assignment_.holdings.emplace_back(fleet.back().id, code_);
        std::vector<std::unique_ptr<BenchNode>> ordered;
        for (const std::size_t holder : plan.schedule.back().holders) {
            holding.holders.push_back(fleet[holder].id);
            assignment_.circles[fleet[holder].id] = circles_.emplace_back(circles[holder]);
            ordered.push_back(std::move(nodes_[holder]));
        }
        nodes_ = std::move(ordered);
        for (const std::unique_ptr<BenchNode>& node : nodes_) {
            runOn(*node->strand, [&] { node->holder->setAssignment(assignment_); });
        }
        return {};
    }

    Status store() {
        CENTIPEDE_TRY(const Credentials camera, enrol(authority_, {Role::Node, recordingCamera},
                                                      secureRandom(), systemTime()));
        CENTIPEDE_TRY(const ReadingKey reader, ReadingKey::generate(secureRandom()));
        Sealer sealer(CameraId(recordingCamera), camera.key, fastestCipher(), secureRandom());
        Bytes video(static_cast<std::size_t>(settings_.chunkBytes) * code_.k / partsInAChunk);
        secureRandom().fill(video);
        WallTime time = systemTime() - 1h;
        for (Sequence part = 0; part < partsInAChunk; ++part, time += 1s) {
            CENTIPEDE_TRY(
                const SealedPart sealed,
                sealer.seal({.tracks = {{.codec = "h264"}},
                             .packets = {{.captured = time, .key = true, .data = toString(video)}},
                             .time = {time, time + 1s}},
                            code_, {reader.publicKey()}, combinedChunksOf(code_, circles_)));
            run_ = sealed.header->run;
            for (std::size_t shard = 0; shard < code_.n; ++shard) {
                Status stored;
                runOn(*nodes_[shard]->strand, [&] {
                    stored = nodes_[shard]->holder->forMending().store.put(
                        sealed.shard(shard), camera.certificate, {.quotaBytes = 1ULL << 40U}, time);
                });
                CENTIPEDE_CHECK(stored);
            }
        }
        storage_ = static_cast<double>(sumOf(&HolderService::heldBytes)) /
                   static_cast<double>(video.size() * partsInAChunk);
        return {};
    }

    [[nodiscard]] Mending mendingOf(const HolderCircle& circle, std::size_t shard) const {
        Mending mending{.parts = {run_, 0, partsInAChunk - 1, shard, code_}};
        for (std::size_t peer = 0; peer < circle.stocks().size(); ++peer) {
            for (const HeldStretch& held :
                 circle.stocks()[peer].stretches.value_or(std::vector<HeldStretch>())) {
                mending.sources.emplace_back(peer, held.index);
            }
        }
        return mending;
    }

    [[nodiscard]] std::uint64_t sumOf(std::uint64_t (HolderService::*figure)() const) const {
        std::uint64_t total = 0;
        for (const std::unique_ptr<BenchNode>& node : nodes_) {
            runOn(*node->strand, [&] { total += std::invoke(figure, *node->holder); });
        }
        return total;
    }
    [[nodiscard]] std::uint64_t combinedBytes() const {
        return sumOf(&HolderService::combinedBytes);
    }

    ClecSettings settings_;
    Code code_;
    Progress progress_;
    Credentials authority_;
    Path folder_;
    Runtime runtime_{2};
    std::vector<std::unique_ptr<BenchNode>> nodes_;
    Assignment assignment_;
    std::vector<std::string> circles_;
    RunId run_{};
    double storage_ = 0;
};

} // namespace

Result<std::unique_ptr<ClecBench>> ClecBench::start(const ClecSettings& settings, Code code,
                                                    Code grouped, const Progress& progress) {
    CENTIPEDE_CHECK(allowOpenFiles(2048));
    CENTIPEDE_TRY(Credentials authority, makeAuthority(secureRandom(), systemTime()));
    auto bench = std::make_unique<RunningBench>(settings, code, progress, std::move(authority));
    CENTIPEDE_CHECK(bench->begin(grouped));
    return bench;
}

} // namespace centipede::study
