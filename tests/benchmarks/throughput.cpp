// Storing, reading back and seeking, with twelve node processes, beside a Tahoe-LAFS grid.

#include "core/base/text.hpp"
#include "core/crypto/primitives.hpp"
#include "core/live/live_folder.hpp"
#include "core/live/node_folder.hpp"
#include "core/net/runtime.hpp"
#include "core/node/file_source.hpp"
#include "core/node/node.hpp"
#include "core/reader/reel.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/benchmarks/tahoe.hpp"
#include "tests/support/live_processes.hpp"

#include <csignal>
#include <thread>

namespace centipede::test {
namespace {

constexpr double streamBitsPerSecond = 8e6;
constexpr int holdersGone = 4;

/// Keeps a source from starting until it is opened.
class Gate final : public Source {
public:
    explicit Gate(std::unique_ptr<Source> source) : source_(std::move(source)) {}

    void start(Events events) override { events_ = std::move(events); }
    void open() { source_->start(std::move(events_)); }

private:
    std::unique_ptr<Source> source_;
    Events events_;
};

/// The production node, in this process, so that it can record a file as fast as it is taken.
double recordOnce(const LiveProcesses& site, const QString& id, const Path& video) {
    const NodeFolder folder(site.at(id).toStdString());
    const NodeConfig config = must(folder.load());
    const Credentials credentials = must(folder.credentials()).front();
    const auto disk = must(openFolderAsDisk(folder.resolve(config.store)));
    Runtime runtime(1);
    const Member member = must(runtime.join(credentials));
    Strand& strand = *member.strand;
    auto source = std::make_unique<Gate>(std::make_unique<FileSource>(
        strand, video, must(VideoFile::open(video)), Playing{.pace = Pace::Once}));
    Gate& gate = *source;
    std::unique_ptr<Node> node;
    runOn(strand, [&] {
        node = must(Node::start({strand, *member.transport, *disk, secureRandom()}, credentials,
                                {.camera = {.id = CameraId(id.toStdString()), .holds = false},
                                 .coordinator = config.coordinator},
                                std::move(source)));
    });
    NodeStatus status;
    const auto look = [&] {
        runOn(strand, [&] { status = node->status(); });
        return status;
    };
    await([&] { return look().recording && site.holdersOf(id).size() == 12; }, "twelve holders");
    ::sync();
    const double seconds = secondsOf([&] {
        runOn(strand, [&] { gate.open(); });
        while ((!look().sourceOutcome || status.waitingParts > 0) && status.problem.empty()) {
            std::this_thread::sleep_for(2ms);
        }
    });
    await([&] { return site.camera(id)["state"] == "idle"; }, "the last report");
    runOn(strand, [&] { node.reset(); });
    require(status.problem.empty() && status.undelivered == 0, "storing failed: " + status.problem);
    return seconds;
}

Hash hashOfFrames(const Path& file) {
    VideoFile video = must(VideoFile::open(file));
    Hasher hasher;
    while (const std::optional<Packet> packet = must(video.next())) {
        hasher.add(asBytes(packet->data));
    }
    return hasher.finish();
}

/// One file on both systems, with the seconds that each step took on ours and on Tahoe.
struct Trial {
    int megabytes = 0;
    QString camera;
    Path video;
    QString cap;
    std::map<std::string, std::pair<double, double>> seconds;
};

class Race {
public:
    Race() {
        tahoe_.pausedFor([this] {
            for (int node = 0; node < TahoeGrid::storageNodes; ++node) {
                site_.add(QString("holder%1").arg(node));
                site_.start(QString("holder%1").arg(node));
            }
            const Path piece = makeCameraVideo(site_.at("piece.mp4").toStdString(),
                                               streamBitsPerSecond, 10, "1920x1080");
            for (const int megabytes : {100, 100, 100, 1000}) {
                Trial& trial =
                    trials_.emplace_back(megabytes, QString("camera%1").arg(trials_.size()));
                // The file's name is in it, since Tahoe would not store the same bytes twice.
                trial.video =
                    repeatVideo(piece, site_.at(trial.camera + ".source.mp4").toStdString(),
                                megabytes * 8e6 / streamBitsPerSecond);
                site_.add(trial.camera, {trial.video.c_str()});
            }
        });
    }

    Rows run() {
        for (Trial& trial : trials_) {
            auto& [ours, theirs] = trial.seconds["Store"];
            tahoe_.pausedFor([&] { ours = recordOnce(site_, trial.camera, trial.video); });
            theirs = timed([&] { trial.cap = tahoe_.put(trial.video); });
        }
        const ReaderAccess access = must(
            LiveFolder(site_.at("site").toStdString()).readerAccess(LiveProcesses::passphrase));
        readAll(access, "Read back");
        Row seeking;
        tahoe_.pausedFor([&] { seeking = seek(access); });
        // Those with the first data shards, which are the dearest to do without.
        for (const QString& holder : site_.holdersOf(trials_.back().camera).first(holdersGone)) {
            site_.kill(holder);
        }
        tahoe_.lose(holdersGone);
        readAll(access, "With four holders gone, read back");
        Rows rows;
        for (const auto& [step, times] : {std::pair{"Store", 6},
                                          {"Read back", 15},
                                          {"With four holders gone, read back", 15}}) {
            rows.push_back(compare(step, 100, times));
            rows.push_back(compare(step, 1000, times));
        }
        rows.push_back(seeking);
        return rows;
    }

private:
    /// Neither system pays for writes that the other left unsynced.
    static double timed(const std::function<void()>& work) {
        ::sync();
        return secondsOf(work);
    }

    void readAll(const ReaderAccess& access, const std::string& step) {
        const Path copy = site_.at("copy.mp4").toStdString();
        for (Trial& trial : trials_) {
            const ReadRequest request{.camera = CameraId(trial.camera.toStdString())};
            double ours = 0;
            tahoe_.pausedFor(
                [&] { ours = timed([&] { must(retrieveToFiles(access, request, copy)); }); });
            require(hashOfFrames(copy) == hashOfFrames(trial.video), "other frames came back");
            std::filesystem::remove(copy);
            trial.seconds[step] = {ours, timed([&] { tahoe_.get(trial.cap, copy); })};
            require(sha256OfFile(copy).value() == sha256OfFile(trial.video).value(),
                    "Tahoe gave another file back");
            std::filesystem::remove(copy);
        }
    }

    [[nodiscard]] Row compare(const std::string& step, int megabytes, int times) const {
        std::vector<double> ours;
        std::vector<double> theirs;
        for (const Trial& trial : trials_) {
            if (trial.megabytes == megabytes) {
                const auto size = static_cast<double>(std::filesystem::file_size(trial.video));
                ours.push_back(size / 1e6 / trial.seconds.at(step).first);
                theirs.push_back(size / 1e6 / trial.seconds.at(step).second);
            }
        }
        const double ratio = median(ours) / median(theirs);
        return {fmt::format("{} {}", step, formatBytes(megabytes * 1e6)),
                fmt::format("{:.0f} MB/s, or {:.1f} times", median(ours), ratio),
                fmt::format("Tahoe-LAFS: {:.1f} MB/s", median(theirs)),
                fmt::format("{} times", times), ratio >= times};
    }

    /// As the console does it: new connections, the second from there on, and one picture decoded.
    static double timeSeek(const ReaderAccess& access, const CameraId& camera, WallTime time) {
        return 1000 * secondsOf([&] {
                   Excerpt read = must(retrieveExcerpt(
                       access,
                       {.camera = camera, .range = {time, time + 1s}, .checkEveryHolder = false}));
                   require(read.report.captured && read.report.gaps.empty(), "a seek found a gap");
                   Reel reel;
                   reel.add(std::move(read.stretches));
                   must(reel.pictureAt(read.report.captured.value().from));
               });
    }

    Row seek(const ReaderAccess& access) {
        const CameraId camera(trials_.back().camera.toStdString());
        const QStringList silent = site_.holdersOf(trials_.back().camera).first(holdersGone);
        const auto signal = [&](int number) {
            for (const QString& holder : silent) {
                ::kill(site_.pidOf(holder), number);
            }
        };
        const WallTime end = systemTime() - 10min;
        SeededRandom random(1);
        std::vector<double> healthy;
        std::vector<double> hindered;
        for (int turn = 0; turn < 40; ++turn) {
            const WallTime time = end - fromSeconds(random.between(0, 300));
            healthy.push_back(timeSeek(access, camera, time));
            // A stopped process still has its connections accepted, and then says nothing.
            signal(SIGSTOP);
            hindered.push_back(timeSeek(access, camera, time));
            signal(SIGCONT);
        }
        const double ratio = median(hindered) / median(healthy);
        return {"First frame after a seek, with four holders silent",
                fmt::format("{:.0f} ms, or {:.2f} times; at worst {:.0f} ms", median(hindered),
                            ratio, quantile(hindered, 1)),
                fmt::format("None silent: {:.0f} ms", median(healthy)), "1.5 times, and 300 ms",
                ratio <= 1.5 && quantile(hindered, 1) < 300};
    }

    LiveProcesses site_;
    TahoeGrid tahoe_;
    std::vector<Trial> trials_;
};

} // namespace

Rows measureThroughput() {
    return Race().run();
}

} // namespace centipede::test
