// One node process, with some footage on its card and then with ten times as much.

#include "core/crypto/key_files.hpp"
#include "core/live/live_folder.hpp"
#include "core/live/node_folder.hpp"
#include "core/reader/retrieval.hpp"
#include "core/store/shard_store.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/live_processes.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/recorded_site.hpp"

#include <fcntl.h>

#include <thread>

namespace centipede::test {
namespace {

struct Growth {
    double gigabytes = 0;
    double residentMb = 0;
    double startMs = 0;
    double seekMs = 0;
};

/// It holds fifteen cameras. Their shards are as large as those of 2 Mbit/s at 12,8, but each is a
/// whole part, so that footage can be read from this node alone.
class FillingNode {
public:
    FillingNode() {
        site_.add(id);
        const LiveFolder home(site_.at("site").toStdString());
        access_ = must(home.readerAccess(LiveProcesses::passphrase));
        access_->directory = {{CameraId(id), must(folder_.load()).listen}};
        site_.stop("site");
        const Credentials authority = must(loadCredentials(home.keys(), nameOf(Role::Authority)));
        owner_ = {.site = authority.certificate.identity().name, .node = id};
        for (int camera = 0; camera < 15; ++camera) {
            const CameraId name(fmt::format("c{}", camera));
            const Credentials own =
                must(enrol(authority, {Role::Node, name.text()}, secureRandom(), systemTime()));
            cameras_.emplace_back(own.certificate,
                                  Sealer(name, own.key, fastestCipher(), secureRandom()));
        }
    }

    Growth measureWith(Duration footage) {
        Growth growth{.gigabytes = fill(footage) / 1e9};
        std::vector<double> starts;
        std::vector<double> seeks;
        for (int turn = 0; turn < 5; ++turn) {
            forgetCachedFiles();
            starts.push_back(1000 * secondsOf([this] { start(); }));
            for (int each = 0; each < 20; ++each) {
                seeks.push_back(1000 * secondsOf([&] { seekWithin(footage); }));
            }
            growth.residentMb = std::max(growth.residentMb, usageOf(site_.pidOf(id)).residentMb);
            site_.stop(id);
        }
        growth.startMs = median(starts);
        growth.seekMs = median(seeks);
        return growth;
    }

private:
    static constexpr const char* id = "holder";

    [[nodiscard]] Path storeFolder() const { return folder_.resolve(must(folder_.load()).store); }

    double fill(Duration footage) {
        const auto disk = must(openFolderAsDisk(storeFolder()));
        ShardStore store = must(ShardStore::open(*disk, owner_));
        for (; parts_ < static_cast<std::size_t>(footage / 500ms); ++parts_) {
            Part part = madeUpPart(parts_, began_);
            for (Packet& packet : part.packets) {
                packet.data.resize(2'000'000 / 8 / 2 / 8 / part.packets.size());
            }
            for (auto& [certificate, sealer] : cameras_) {
                const SealedPart sealed =
                    must(sealer.seal(part, {.n = 1, .k = 1}, {access_->key.publicKey()}));
                must(store.put(sealed.shard(0), certificate, {.quotaBytes = 1ULL << 40U},
                               part.time.to));
            }
            if (parts_ % 100 == 99) {
                must(store.takeSyncJob()());
                store.noteSynced();
            }
        }
        return static_cast<double>(store.heldBytes());
    }

    /// As after a restart of the board.
    void forgetCachedFiles() const {
        ::sync();
        for (const Path& file : filesUnder(storeFolder())) {
            ::posix_fadvise(must(openFile(file, O_RDONLY)).get(), 0, 0, POSIX_FADV_DONTNEED);
        }
    }

    void start() {
        std::filesystem::remove(site_.at(QString(id) + ".log").toStdString());
        site_.start(id);
        const SteadyTime deadline = steadyTime() + 5min;
        while (!site_.logOf(id).contains("is running")) {
            require(steadyTime() < deadline, "the node did not start: " + site_.logOf(id));
            std::this_thread::sleep_for(1ms);
        }
    }

    void seekWithin(Duration footage) {
        const WallTime time = began_ + fromSeconds(random_.between(0, toSeconds(footage - 5s)));
        const Clip clip = must(retrieveClip(
            access_.value(), {.camera = CameraId(fmt::format("c{}", random_.below(15))),
                              .range = {time, time + 1s}}));
        require(!clip.packets.empty() && clip.report.gaps.empty(), "a seek found a gap");
    }

    LiveProcesses site_;
    NodeFolder folder_{site_.at(id).toStdString()};
    std::optional<ReaderAccess> access_;
    LogOwner owner_;
    std::deque<std::pair<Certificate, Sealer>> cameras_;
    WallTime began_ = systemTime() - 6h;
    std::size_t parts_ = 0;
    SeededRandom random_{1};
};

} // namespace

Rows measureGrowth() {
    FillingNode node;
    const Growth less = node.measureWith(30min);
    const Growth more = node.measureWith(5h);
    const auto row = [&](const char* what, double Growth::* figure, const char* unit, double most) {
        const double ratio = more.*figure / (less.*figure);
        return Row{fmt::format("{} with {:.1f} GB held", what, more.gigabytes),
                   fmt::format("{:.1f} {}, or {:.2f} times", more.*figure, unit, ratio),
                   fmt::format("With {:.2f} GB: {:.1f} {}", less.gigabytes, less.*figure, unit),
                   fmt::format("Nearly flat: {} times", most), ratio <= most};
    };
    return {row("A node's memory", &Growth::residentMb, "MB", 1.1),
            row("A node's start", &Growth::startMs, "ms", 1.5),
            row("A seek, undecoded,", &Growth::seekMs, "ms", 1.5)};
}

} // namespace centipede::test
