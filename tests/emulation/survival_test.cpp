#include "core/base/time_text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/media/video_file.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

namespace {

/// Flips a bit every so many bytes of a holder's logs.
void corrupt(const Path& store, std::size_t every) {
    for (const Path& file : filesUnder(store)) {
        if (file.extension() == ".log") {
            std::string bytes = must(readFile(file, 100 * mebibyte));
            for (std::size_t at = every; at < bytes.size(); at += every) {
                bytes[at] ^= 4;
            }
            must(replaceFile(file, bytes));
        }
    }
}

} // namespace

class SurvivalTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    Path video_;
    QStringList frames_;

private Q_SLOTS:
    void initTestCase() {
        video_ = makeVideo(scratch_ / "source.mp4");
        frames_ = frameHashes(video_);
        QCOMPARE(QSet(frames_.begin(), frames_.end()).size(), 150);
        QCOMPARE_GT(probe(video_, "frame=pict_type").count("B"), 90);
    }

    void everyFrameSurvivesTheLossOfAnySpareHolders() {
        const RecordedSite site(video_, 7, {5, 3});
        std::filesystem::remove_all(site.store(0));
        const Path aside = site.scratch / "aside";
        for (std::size_t a = 0; a < 5; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                must(renamePath(site.store(site.holders()[a]), aside));
                must(renamePath(site.store(site.holders()[b]), aside.native() + "2"));
                const Retrieval got = site.retrieve();
                QVERIFY(got.files == std::vector{site.output});
                QVERIFY(got.report.gaps.empty());
                QCOMPARE(frameHashes(site.output), frames_);
                must(renamePath(aside, site.store(site.holders()[a])));
                must(renamePath(aside.native() + "2", site.store(site.holders()[b])));
            }
        }
        QCOMPARE(probe(site.output, "packet=pts_time"), probe(video_, "packet=pts_time"));
    }

    void oneHolderTooManyGivesTheTimeRangeAndNoFile() {
        const RecordedSite site(video_, 14, {12, 8});
        std::filesystem::remove_all(site.store(0));
        for (std::size_t i = 0; i < 4; ++i) {
            std::filesystem::remove_all(site.store(site.holders()[i]));
        }
        const WallTime start = site.retrieve().report.captured->from;
        QCOMPARE(frameHashes(site.output), frames_);

        std::filesystem::remove_all(site.store(site.holders()[11]));
        const Retrieval got = site.retrieve();
        QVERIFY(got.files.empty());
        QVERIFY(std::ranges::all_of(filesUnder(site.scratch.path()), [&](const Path& file) {
            return file.parent_path() != site.scratch.path();
        }));
        VERIFY_CONTAINS(explainEmptyRead({CameraId("c0")}, got.report).message,
                        fmt::format("from {} to {} cannot be recovered: fewer than 8 of its 12",
                                    formatTime(start), formatTime(start + 6s)));
    }

    void corruptShardsAreReadAroundAndReported() {
        const RecordedSite site(video_, 14, {12, 8});
        const std::array<std::size_t, 4> spacing{1, 97, 900, 1500};
        for (std::size_t i = 0; i < 4; ++i) {
            corrupt(site.store(site.holders()[i]), spacing.at(i));
        }
        const Retrieval got = site.retrieve();
        QCOMPARE(frameHashes(site.output), frames_);
        QVERIFY(got.report.gaps.empty());
        for (std::size_t i = 0; i < 12; ++i) {
            QCOMPARE(got.report.holders[i].badShards > 0, i < 4);
        }
        corrupt(site.store(site.holders()[4]), 1);
        QVERIFY(!site.retrieve().report.gaps.empty());
    }

    void noNodeKeepsPlaintextOrAReadingKey() {
        const RecordedSite site(video_, 6, {4, 1});
        // A holder that is away leaves whole parts in the spools, which are searched too.
        std::filesystem::remove_all(site.store(site.holders()[0]));
        const auto again = must(EmulatedSite::open(site.folder, {.pace = Pace::Once}));
        QCOMPARE_GT(must(again->waitUntilStored()).incompleteParts, 0U);
        std::string everything;
        for (const Path& file : filesUnder(site.folder.root() / "nodes")) {
            everything += must(readFile(file, 100 * mebibyte));
        }
        QVERIFY(pathExists(site.store(0) / "spool-00000001.log"));
        QCOMPARE_GT(everything.size(), 20 * std::filesystem::file_size(video_));

        const QByteArray pem = must(readFile(site.folder.keys() / "reading.key", 1000)).c_str();
        const QByteArray encoded = pem.split('\n')[1];
        std::vector<std::string> secrets{encoded.toStdString(),
                                         QByteArray::fromBase64(encoded).right(32).toStdString(),
                                         "x264 - core"};
        VideoFile file = must(VideoFile::open(video_));
        secrets.push_back(file.tracks()[0].setup);
        while (const std::optional<Packet> packet = must(file.next())) {
            secrets.push_back(packet->data.substr(packet->data.size() / 2, 12));
        }
        for (const std::string& secret : secrets) {
            QCOMPARE_GE(secret.size(), 11U);
            QVERIFY(!everything.contains(secret));
        }
    }

    void theShardsAreEnoughWithoutTheCatalog() {
        const RecordedSite site(video_, 7, {5, 3});
        std::filesystem::remove_all(site.store(0));
        must(replaceFile(site.folder.catalog(),
                         "not a database, though long enough to look like one"));
        QCOMPARE(frameHashes(site.retrieve().files.at(0)), frames_);
        std::filesystem::remove(site.folder.catalog());
        QCOMPARE(frameHashes(site.retrieve().files.at(0)), frames_);
    }

    void aRangeDecodesToTheSourcesOwnFrames_data() {
        QTest::addColumn<QString>("options");
        QTest::newRow("closed groups") << "";
        QTest::newRow("open groups")
            << "-c:v libx264 -x264-params bframes=3:b-adapt=0:keyint=25:scenecut=0:open-gop=1";
    }

    void aRangeDecodesToTheSourcesOwnFrames() {
        QFETCH(const QString, options);
        const Path video = makeVideo(scratch_ / "range.mp4", options);
        const RecordedSite site(video, 4, {3, 2});
        const WallTime start = site.retrieve().report.captured->from;
        const QStringList got =
            frameHashes(site.retrieve({start + 2300ms, start + 3500ms}).files.at(0));
        QCOMPARE(got.mid(0, 38), frameHashes(video).mid(50, 38));
        QCOMPARE_LE(got.size(), 41);
    }

    void otherCodecsAndContainersComeBackExactly_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("options");
        QTest::newRow("H.265") << "a.mp4" << "-c:v libx265 -x265-params log-level=none";
        QTest::newRow("MJPEG") << "a.avi" << "-c:v mjpeg";
        QTest::newRow("Matroska") << "a.mkv" << "";
        QTest::newRow("transport stream") << "a.ts" << "";
        QTest::newRow("raw H.264") << "a.h264" << "";
        QTest::newRow("one key frame") << "a.mp4" << "-c:v libx264 -g 1000";
        QTest::newRow("G.711 audio")
            << "a.mkv" << "-f lavfi -i sine=duration=6 -c:v libx264 -c:a pcm_alaw";
    }

    void otherCodecsAndContainersComeBackExactly() {
        QFETCH(const QString, name);
        QFETCH(const QString, options);
        const Path video = makeVideo(scratch_ / name.toStdString(), options);
        const RecordedSite site(video, 4, {3, 2});
        const Retrieval got = site.retrieve();
        QCOMPARE(got.files.size(), 1U);
        QCOMPARE(frameHashes(site.output), frameHashes(video));
        QCOMPARE(got.warnings.size(), options.contains("alaw") ? 1U : 0U);
        QCOMPARE(probe(site.output, "stream=codec_tag_string").contains("hvc1"),
                 options.contains("265"));
    }

    void aCameraMountedSidewaysComesBackUpright() {
        const Path turned = scratch_ / "turned.mp4";
        runProgram("ffmpeg",
                   {"-display_rotation", "90", "-i", video_.c_str(), "-c", "copy", turned.c_str()});
        QVERIFY(frameHashes(turned) != frames_);
        const RecordedSite site(turned, 4, {3, 2});
        QCOMPARE(frameHashes(site.retrieve().files.at(0)), frameHashes(turned));
    }

    void audioComesBackWithTheVideo() {
        const Path video =
            makeVideo(scratch_ / "sound.mp4", "-f lavfi -i sine=duration=6 -c:v libx264 -c:a aac");
        const RecordedSite site(video, 4, {3, 2});
        QCOMPARE(frameHashes(site.retrieve().files.at(0), "a"), frameHashes(video, "a"));
    }
};

const Registration<SurvivalTest> survivalTest("survival");

} // namespace centipede::test

#include "survival_test.moc"
