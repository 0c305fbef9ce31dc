#include "core/media/clip_player.hpp"
#include "core/media/video_file.hpp"
#include "core/samples/samples.hpp"
#include "core/samples/street_scene.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/videos.hpp"

#include <set>

namespace centipede::test {

namespace {

ClipPlayer playerFor(const Path& path) {
    VideoFile file = must(VideoFile::open(path));
    std::vector<Packet> packets;
    while (std::optional<Packet> packet = must(file.next())) {
        packet->captured = WallTime(toDuration(packet->pts, file.tracks().front()));
        packets.push_back(std::move(*packet));
    }
    return {file.tracks().front(), std::move(packets)};
}

/// The share of pixels whose green differs visibly.
double difference(const Picture& a, const Picture& b) {
    double count = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        const auto green = [i](const Picture& p) {
            return static_cast<int>(p.pixels[i] >> 8U & 255U);
        };
        count += std::abs(green(a) - green(b)) > 24 ? 1 : 0;
    }
    return count / static_cast<double>(a.pixels.size());
}

} // namespace

class SamplesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theTownHasSixtyCamerasAMapAndAWarningThatItIsMadeUp() {
        const SiteConfig town = must(sampleSite(townSample));
        QCOMPARE(town.fleet.size(), 60U);
        must(checkFleet(town.fleet));
        QVERIFY(town == must(sampleSite(townSample)));
        VERIFY_CONTAINS(town.name, "made-up");
        std::set<MapFeature::Kind> kinds;
        for (const MapFeature& feature : sampleMap(townSample).features) {
            kinds.insert(feature.kind);
        }
        using enum MapFeature::Kind;
        QVERIFY(kinds.contains(Street) && kinds.contains(Water) && kinds.contains(Park));
        QCOMPARE(must(sampleSite(changshaSample)).fleet.size(), 15U);
    }

    void eachCameraSeesItsOwnMovingStreetInALoopWithNoSeam() {
        const Scratch scratch;
        const Fleet fleet = must(sampleSite(townSample)).fleet;
        must(writeStreetScene(scratch / "a.mp4", fleet[3], 3));
        must(writeStreetScene(scratch / "b.mp4", fleet[4], 4));
        QCOMPARE(probe(scratch / "a.mp4", "stream=codec_name"), QStringList{"h264"});
        QVERIFY(probe(scratch / "a.mp4", "frame=pict_type").contains("B"));

        ClipPlayer player = playerFor(scratch / "a.mp4");
        const Picture first = must(player.frame(0));
        const double step = difference(first, must(player.frame(1)));
        QCOMPARE_GT(difference(first, must(player.frame(12))), 0.005);
        QCOMPARE_LT(difference(first, must(player.frame(player.frameTimes().size() - 1))),
                    2 * step);
        QCOMPARE_GT(difference(first, must(playerFor(scratch / "b.mp4").frame(0))), 0.3);
    }

    void seekingGivesTheSameFramesAsPlaying() {
        const Scratch scratch;
        ClipPlayer player = playerFor(makeVideo(scratch / "video.mp4"));
        std::vector<Picture> played;
        for (std::size_t i = 0; i < player.frameTimes().size(); ++i) {
            played.push_back(must(player.frame(i)));
            QCOMPARE(played.back().captured, WallTime(i * 40ms));
        }
        QCOMPARE(played.size(), 150U);
        for (const std::size_t i : {149U, 3U, 77U, 76U, 76U, 0U, 125U}) {
            QVERIFY(must(player.frame(i)).pixels == played[i].pixels);
        }
    }

    void aLoopedFileGivesTheSamePacketsAgain() {
        const Scratch scratch;
        VideoFile file = must(VideoFile::open(makeVideo(scratch / "video.mp4")));
        std::array<std::vector<Packet>, 2> turns;
        for (std::vector<Packet>& turn : turns) {
            while (std::optional<Packet> packet = must(file.next())) {
                turn.push_back(std::move(*packet));
            }
            QVERIFY(file.seekToStart());
        }
        QVERIFY(turns[0].size() == 150 && turns[0] == turns[1]);
        std::filesystem::remove(scratch / "video.mp4");
        QVERIFY(!file.seekToStart());
    }

    void aPlaylistIsNotFollowedToOtherFiles() {
        const Scratch scratch;
        makeVideo(scratch / "real.mp4");
        must(replaceFile(scratch / "list.mp4", "ffconcat version 1.0\nfile real.mp4\n"));
        VERIFY_FAILS(VideoFile::open(scratch / "list.mp4"), "is not a readable");
        VERIFY_FAILS(VideoFile::open(scratch / "none.mp4"), "does not exist");
    }
};

const Registration<SamplesTest> samplesTest("samples");

} // namespace centipede::test

#include "samples_test.moc"
