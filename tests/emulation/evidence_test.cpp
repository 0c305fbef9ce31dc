#include "core/evidence/export.hpp"
#include "core/evidence/proof_file.hpp"
#include "core/evidence/verification.hpp"
#include "core/media/video_file.hpp"
#include "core/reader/file_sink.hpp"
#include "core/report/document.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

/// One export, of which each test alters a copy.
class EvidenceTest : public QObject {
    Q_OBJECT

    struct Witness final : FootageSink {
        Status beginStretch(const Tracks&) override { return {}; }
        Status write(Packet) override { return {}; }
        Status witness(const Disclosure& sealed, const Part&, const Certificate&) override {
            parts.push_back(sealed);
            return {};
        }

        std::vector<Disclosure> parts;
    };

    [[nodiscard]] Result<Export> exportTo(const Path& folder, TimeRange range = {},
                                          const Progress& progress = {}) const {
        const Fleet& fleet = site_.config.fleet;
        return exportEvidence(
            reading_.access,
            {.cameras = {fleet[0].id, fleet[1].id},
             .range = range,
             .folder = folder,
             .reason = "Case 7",
             .site = "Harbour",
             .fleet = fleet},
            [](const Path& file, const report::Document& document) {
                return replaceFile(file, toPlainText(document));
            },
            progress);
    }

    [[nodiscard]] Path video() const { return copy_ / made_.cameras[0].videos.at(0); }

    /// Writes the first camera's MP4 again, with its frames changed.
    void rewrite(const std::function<void(std::vector<Packet>&)>& change) const {
        VideoFile file = must(VideoFile::open(video()));
        std::vector<Packet> frames;
        std::vector<Packet> sound;
        while (auto packet = must(file.next())) {
            (packet->isVideo() ? frames : sound).push_back(*packet);
        }
        change(frames);
        Retrieval written;
        FileSink sink(video(), written);
        must(sink.beginStretch(file.tracks()));
        frames.insert(frames.end(), sound.begin(), sound.end());
        std::ranges::stable_sort(frames, {}, [&](const Packet& packet) {
            return toDuration(packet.dts, file.tracks()[packet.track]);
        });
        for (const Packet& packet : frames) {
            must(sink.write(packet));
        }
        must(sink.finish());
    }

    /// As the person who exported it could, so that only the camera's signatures are left.
    void signAgain(Manifest manifest) const {
        for (ExportedFile& file : manifest.files) {
            file = must(measureFile(copy_ / file.name));
        }
        must(writeManifest(copy_, manifest, reading_.access.credentials));
    }

    /// As "kind frame", in order.
    [[nodiscard]] QStringList findings(std::string_view fingerprint = {}) const {
        QStringList found;
        for (const Finding& finding : must(verifyExport(copy_, fingerprint)).findings) {
            found +=
                QString("%1 %2")
                    .arg(finding.kind.c_str(), finding.frame ? QString::number(*finding.frame) : "")
                    .trimmed();
        }
        return found;
    }

    static std::vector<Disclosure> partsIn(const Path& proof) {
        ProofReader reader = must(ProofReader::open(proof));
        std::vector<Disclosure> parts;
        while (const auto record = must(reader.next())) {
            if (const auto* part = std::get_if<Disclosure>(&*record)) {
                parts.push_back(*part);
            }
        }
        return parts;
    }

    Scratch scratch_;
    Path source_ =
        makeVideo(scratch_ / "in.mp4", "-f lavfi -i sine=d=6 -c:v libx264 -bf 3 -g 25 -c:a aac");
    RecordedSite site_{source_, 6, {4, 2}};
    SiteReading reading_ = must(openForReading(site_.folder));
    Manifest made_ = must(exportTo(scratch_ / "export")).manifest;
    Path copy_ = scratch_ / "copy";

private Q_SLOTS:
    void init() {
        std::filesystem::remove_all(copy_);
        std::filesystem::copy(scratch_ / "export", copy_);
    }

    void itIsOrdinaryVideoAndVerifies() {
        QCOMPARE(frameHashes(video()), frameHashes(source_));
        QCOMPARE(findings(fingerprintOf(reading_.access.credentials.authority)), QStringList());
        const std::string custody = must(readFile(copy_ / custodyName, mebibyte));
        for (const std::string& words :
             {std::string("Case 7"), made_.by, toHex(made_.files[0].hash).substr(0, 16)}) {
            VERIFY_CONTAINS(custody, words);
        }
    }

    void anotherSitesFingerprintIsAFinding() {
        QCOMPARE(findings(std::string(40, 'a')), QStringList{"manifest"});
        VERIFY_FAILS(verifyExport(copy_, "abc"), "40 hexadecimal digits");
        QVERIFY(!verifyExport(scratch_.path()));
    }

    void writingItAgainUnchangedFindsNoFrameAtFault() {
        rewrite([](auto&) {});
        signAgain(made_);
        QCOMPARE(findings(), QStringList());
    }

    void aChangedFrameIsLocated() {
        rewrite([](std::vector<Packet>& frames) { frames[40].data.back() ^= 1; });
        QCOMPARE(findings(), (QStringList{"changed 41", "file"}));
        signAgain(made_);
        QCOMPARE(findings(), QStringList{"changed 41"});
        const auto time = must(verifyExport(copy_)).findings[0].time;
        QVERIFY(time > made_.cameras[0].captured->from + 1400ms &&
                time < made_.cameras[0].captured->from + 1800ms);
    }

    void aDroppedFrameIsLocated() {
        rewrite([](std::vector<Packet>& frames) { frames.erase(frames.begin() + 77); });
        signAgain(made_);
        QCOMPARE(findings(), QStringList{"dropped 78"});
    }

    void aShortenedVideoIsLocated() {
        rewrite([](std::vector<Packet>& frames) { frames.resize(125); });
        signAgain(made_);
        QCOMPARE(findings(), QStringList{"dropped 126"});
    }

    void reorderedFramesAreLocated() {
        rewrite([](std::vector<Packet>& frames) { std::swap(frames[60].data, frames[61].data); });
        signAgain(made_);
        const QStringList found = findings();
        QVERIFY2(found.contains("reordered 61") || found.contains("reordered 62"),
                 qPrintable(found.join(',')));
    }

    void framesHiddenBehindAnUnreadableOneAreFound() {
        rewrite([](std::vector<Packet>& frames) {
            Packet huge = frames.back();
            huge.pts = huge.dts += 10 * huge.ticks;
            huge.data.resize(maxPacketBytes + 1);
            frames.push_back(huge);
        });
        signAgain(made_);
        QCOMPARE(findings(), QStringList{"video"});
    }

    void aSoundtrackBesideTheVideoIsFound() {
        Manifest manifest = made_;
        manifest.files.push_back({.name = video().filename().native() + ".wav"});
        must(replaceFile(video().native() + ".wav", "RIFF"));
        signAgain(manifest);
        QCOMPARE(findings(), QStringList{"sound"});
    }

    void aShortExportCannotPassForALongerOne() {
        const WallTime start = made_.cameras[0].captured->from;
        std::filesystem::remove_all(copy_);
        const Manifest honest = must(exportTo(copy_, {start + 2s, start + 3s})).manifest;
        for (const TimeRange claimed :
             {TimeRange{start + 1s, start + 3s}, {start + 2s, start + 5s}}) {
            Manifest manifest = honest;
            manifest.wanted = claimed;
            signAgain(manifest);
            VERIFY_CONTAINS(must(verifyExport(copy_)).findings.at(0).text, "declares no such gap");
        }
    }

    void anAlteredManifestAndStrayFilesAreFound() {
        std::string text = must(readFile(copy_ / manifestName, mebibyte));
        must(replaceFile(copy_ / manifestName, text.replace(text.find("Case 7"), 6, "Case 8")));
        must(replaceFile(copy_ / "extra.mp4", "x"));
        std::filesystem::remove(copy_ / custodyName);
        QCOMPARE(findings(), (QStringList{"manifest", "file", "file"}));
    }

    void anotherCamerasFootageCannotStandIn() {
        Manifest manifest = made_;
        std::swap(manifest.cameras[0].id, manifest.cameras[1].id);
        signAgain(manifest);
        QCOMPARE(findings(), (QStringList{"proof", "proof"}));
    }

    void aPartCutFromTheProofLeavesAnUndeclaredGap() {
        const Path proof = copy_ / made_.cameras[0].proof;
        std::vector<Disclosure> parts = partsIn(proof);
        const std::string signer =
            std::get<std::string>(must(must(ProofReader::open(proof)).next()).value());
        parts.erase(parts.begin() + 4, parts.begin() + 6);
        std::filesystem::remove(proof);
        ProofWriter writer(proof);
        for (const Disclosure& part : parts) {
            must(writer.add(part, must(Certificate::fromDer(asBytes(signer)))));
        }
        signAgain(made_);
        VERIFY_CONTAINS(must(verifyExport(copy_)).findings.at(0).text,
                        "the manifest declares no such gap");
    }

    void anyDamageToAProofIsFound() {
        const Path proof = copy_ / made_.cameras[0].proof;
        const std::string whole = must(readFile(proof, 64 * mebibyte));
        SeededRandom random(5);
        for (int round = 0; round < 30; ++round) {
            std::string damaged = whole;
            const std::size_t at = random.below(round < 10 ? 1200 : whole.size());
            damaged[at] = static_cast<char>(damaged[at] ^ 0x10);
            must(replaceFile(proof, round % 5 == 0 ? whole.substr(0, at) : damaged));
            QVERIFY2(
                !checkFootage(copy_, made_.cameras[0], {}, reading_.access.credentials.authority)
                     .empty(),
                qPrintable(QString::number(at)));
        }
    }

    void itsKeysOpenNoFootageOutsideIt() {
        const WallTime start = made_.cameras[0].captured->from;
        const Manifest middle =
            must(exportTo(scratch_ / "middle", {start + 2s, start + 3s})).manifest;
        QVERIFY(must(verifyExport(scratch_ / "middle")).findings.empty());
        const std::vector<Disclosure> given =
            partsIn(scratch_ / "middle" / middle.cameras[0].proof);
        QVERIFY(given.front().header->time.from > start + 1s &&
                given.back().header->time.to < start + 4s);
        Witness all;
        must(readFootage(reading_.access, {.camera = made_.cameras[0].id}, all));
        QCOMPARE_GT(all.parts.size(), 2 * given.size());
        for (const Disclosure& part : all.parts) {
            for (const Disclosure& key : given) {
                QCOMPARE(openDisclosed({part.header, key.key, part.body}).has_value(),
                         part.header->sequence == key.header->sequence);
            }
        }
    }

    void cancellingAtAnyStepLeavesNothing() {
        std::size_t steps = 0;
        must(exportTo(scratch_ / "counted", {}, {.onStep = [&](auto...) { ++steps; }}));
        for (const std::size_t last : {std::size_t{1}, steps / 3, 2 * steps / 3, steps - 1}) {
            std::stop_source stop;
            std::size_t step = 0;
            const auto onStep = [&](auto...) { return ++step == last && stop.request_stop(); };
            QVERIFY(!exportTo(scratch_ / "cancelled", {},
                              {.onStep = onStep, .stop = stop.get_token()}));
            QVERIFY(!pathExists(scratch_ / "cancelled"));
        }
    }

    void itRefusesAFolderInUseAndATimeWithNoFootage() {
        VERIFY_FAILS(exportTo(copy_), "is in use");
        QVERIFY(!exportTo(scratch_ / "none", {earliestTime + 1s, earliestTime + 2s}));
        QVERIFY(!pathExists(scratch_ / "none"));
    }

    void aGapIsDeclaredAndItVerifiesWithNoSite() {
        const TimeRange filmed = made_.cameras[0].captured.value();
        std::filesystem::remove_all(copy_);
        QVERIFY(must(exportTo(copy_, {filmed.from - 5s, filmed.to})).manifest.hasGaps());
        reading_.hosted.reset();
        std::filesystem::remove_all(site_.folder.root());
        QCOMPARE(findings(), QStringList());
        QCOMPARE(must(verifyExport(copy_)).manifest.cameras[0].gaps.at(0).reason,
                 "the camera was not recording");
    }
};

const Registration<EvidenceTest> evidenceTest("evidence");

} // namespace centipede::test

#include "evidence_test.moc"
