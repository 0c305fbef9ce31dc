// What a node takes of its board, and of its card.

#include "core/media/video_file.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/benchmarks/tahoe.hpp"
#include "tests/support/live_processes.hpp"
#include "tests/support/recorded_site.hpp"

#include <sys/stat.h>

namespace centipede::test {
namespace {

constexpr double recordedBitsPerSecond = 4e6;
constexpr std::size_t camerasHeld = 15;
constexpr auto watchedFor = 60s;

struct Cost {
    double peakMb = 0;
    /// Of one core.
    double percent = 0;

    [[nodiscard]] std::string text() const {
        return fmt::format("{:.0f} MB, {:.1f}% of a core", peakMb, percent);
    }
};

/// Calls `eachSecond` while it watches the processes.
std::vector<Cost> watch(const std::vector<int>& pids, const std::function<void()>& eachSecond) {
    std::vector<Cost> costs(pids.size());
    std::vector<Usage> before;
    std::ranges::transform(pids, std::back_inserter(before), usageOf);
    const SteadyTime began = steadyTime();
    for (auto second = 1s; second <= watchedFor; ++second) {
        eachSecond();
        await([&] { return steadyTime() >= began + second; }, "the next second");
        for (std::size_t i = 0; i < pids.size(); ++i) {
            const Usage now = usageOf(pids[i]);
            costs[i] = {.peakMb = std::max(costs[i].peakMb, now.residentMb),
                        .percent = 100 * (now.processorSeconds - before[i].processorSeconds) /
                                   toSeconds(steadyTime() - began)};
        }
    }
    return costs;
}

/// Thirteen nodes record sixteen streams at 12,8, so each holds every stream but its own.
std::vector<Cost> watchNodeAndFfmpeg() {
    LiveProcesses site;
    const Path video =
        makeCameraVideo(site.at("video.mp4").toStdString(), recordedBitsPerSecond, 300);
    const QString port = QString::number(freePort());
    QProcess& server = site.launch("rtsp", CENTIPEDE_RTSP_SERVER, {port});
    server.write(QString("secret\n/gate ( filesrc location=%1 ! qtdemux ! h264parse ! rtph264pay "
                         "name=pay0 )\n")
                     .arg(video.c_str())
                     .toUtf8());
    server.closeWriteChannel();
    await([&] { return site.logOf("rtsp").contains("ready"); }, "the RTSP server");
    const QString stream = "rtsp://admin:secret@127.0.0.1:" + port + "/gate";
    site.add("gate", {stream});
    site.start("gate");
    for (int node = 0; node < 12; ++node) {
        site.add(QString("node%1").arg(node), QStringList(node < 3 ? 2 : 1, video.c_str()));
        site.start(QString("node%1").arg(node));
    }
    site.launch("ffmpeg", "ffmpeg",
                {"-nostdin", "-v", "error", "-rtsp_transport", "tcp", "-i", stream, "-c", "copy",
                 site.at("copy.mkv")});
    await(
        [&] {
            const QJsonArray cameras = site.run({"site", "status"}).json["cameras"].toArray();
            return site.camera("gate")["state"] == "recording" &&
                   std::ranges::count_if(cameras, [](const QJsonValue& camera) {
                       return camera["state"] == "recording" &&
                              camera["holders"].toArray().size() == 12 &&
                              camera["holders"].toArray().contains("gate");
                   }) == camerasHeld;
        },
        "the node to hold fifteen cameras");
    return watch({site.pidOf("gate"), site.pidOf("ffmpeg")}, [] {});
}

/// It is sent a second of those fifteen streams, each second, as one file.
Cost watchTahoeNode() {
    const TahoeGrid grid;
    const Path file = grid.at("second").toStdString();
    Bytes second(static_cast<std::size_t>(camerasHeld * recordedBitsPerSecond / 8));
    SeededRandom random(1);
    random.fill(second);
    return watch({grid.pidOf(TahoeGrid::storageNode(0))},
                 [&] {
                     random.fill(ByteSpan(second).first(8));
                     must(replaceFile(file, asText(second)));
                     std::ignore = grid.put(file);
                 })
        .front();
}

} // namespace

Rows measureFootprint() {
    const std::vector<Cost> costs = watchNodeAndFfmpeg();
    return {{"A node that records 4 Mbit/s and holds 15 others' shards", costs[0].text(),
             fmt::format("A Tahoe-LAFS node: {}. `ffmpeg -c copy`: {}", watchTahoeNode().text(),
                         costs[1].text()),
             "60 MB", costs[0].peakMb < 60}};
}

Rows measureDiskUse() {
    constexpr std::size_t cameras = 13;
    constexpr Code code{.n = 12, .k = 8};
    const Scratch scratch;
    const Path file = makeCameraVideo(scratch / "video.mp4", 2e6, 400);
    double least = 0;
    VideoFile video = must(VideoFile::open(file));
    while (const std::optional<Packet> packet = must(video.next())) {
        least += static_cast<double>(packet->data.size() * cameras * code.n) / code.k;
    }
    const RecordedSite site(file, cameras, code);
    double used = 0;
    for (const Path& each : filesUnder(site.folder.root() / "nodes")) {
        struct stat facts{};
        require(::stat(each.c_str(), &facts) == 0, "a holder's file has gone");
        used += 512 * static_cast<double>(facts.st_blocks);
    }
    require(used > least, "the holders have too little");
    return {{"On the holders' disks, at 2 Mbit/s",
             fmt::format("{:.0f} MB, or {:.1f}% more", used / 1e6, 100 * (used / least - 1)),
             fmt::format("n/k times the video: {:.0f} MB", least / 1e6), "5%",
             used <= 1.05 * least}};
}

} // namespace centipede::test
