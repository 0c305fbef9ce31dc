#include "core/base/address.hpp"
#include "core/live/backup.hpp"
#include "core/live/node_config.hpp"
#include "core/live/recovery_kit.hpp"
#include "core/media/retimer.hpp"
#include "core/net/link_gauge.hpp"
#include "core/net/segments.hpp"
#include "tests/support/testing.hpp"

#include <QTcpServer>
#include <QTcpSocket>

namespace centipede::test {

class LivePartsTest : public QObject {
    Q_OBJECT

    static constexpr const char* passphrase = "a long passphrase";

private Q_SLOTS:
    void anyTimestampsComeOutInOrderAndNearTheirArrival() {
        using Stamp = std::optional<Duration>;
        const std::vector<std::function<Stamp(int)>> cameras{
            [](int) { return Stamp(); },
            [](int) { return 5s; },
            [](int frame) { return frame / 2 * 80ms; },
            [](int frame) { return frame % 7 == 0 ? Stamp() : frame * 40ms; },
            [](int frame) { return frame % 100 * 40ms; },
            [](int frame) { return -frame * 40ms; },
            [](int frame) { return (13h + 15min + frame * 40ms) % (13h + 15min + 21s); },
            [](int frame) { return frame * 40ms + (frame > 50 ? 1h : 0h); },
            [](int frame) { return frame * 41ms; },
            [](int frame) { return frame * 30ms; }};
        for (const bool reorders : {false, true}) {
            for (const auto& stampOf : cameras) {
                Retimer retimer(reorders);
                std::set<Duration> shown;
                Duration decoded = -1h;
                for (int frame = 0; frame < 5000; ++frame) {
                    const Duration arrived = frame * 40ms + frame % 3 * 5ms;
                    const Retimer::Times times = retimer.next(stampOf(frame), arrived);
                    QCOMPARE_GT(times.decoded, std::exchange(decoded, times.decoded));
                    QVERIFY(times.shown >= times.decoded && shown.insert(times.shown).second);
                    QVERIFY(times.captured <= arrived && times.captured > arrived - 1100ms);
                }
            }
        }
    }

    void reorderedPicturesKeepTheirOwnTimes() {
        Retimer retimer(true);
        int arrival = 0;
        for (const int frame : {0, 4, 2, 1, 3, 8, 6, 5, 7, 12, 10, 9, 11}) {
            QCOMPARE(retimer.next(9s + frame * 40ms, arrival++ * 40ms).shown,
                     Duration(frame * 40ms));
        }
    }

    void aLinksEtxFollowsWhatIsSentAgain() {
        LinkGauge gauge;
        QVERIFY(!gauge.quality().isMeasured());
        gauge.note(30ms, {.sent = 100, .resent = 20});
        QCOMPARE(gauge.quality().etx, 1.25);
        QCOMPARE(gauge.quality().grade(), LinkQuality::Grade::Poor);
        for (std::uint32_t turn = 2; turn < 12; ++turn) {
            gauge.note(turn == 11 ? 900ms : 10ms, {.sent = 100 * turn, .resent = 20});
        }
        QCOMPARE(gauge.quality().grade(), LinkQuality::Grade::Good);

        QTcpServer server;
        QVERIFY(server.listen(QHostAddress::LocalHost));
        QTcpSocket socket;
        socket.connectToHost(QHostAddress::LocalHost, server.serverPort());
        socket.write("one segment");
        VERIFY_SOON(segmentsOf(static_cast<int>(socket.socketDescriptor())).sent > 0);
    }

    void aNodesStandbysAndReplicaPortsAreKept() {
        const NodeConfig config{.coordinator = {"a", 1},
                                .streams = {{"/clip.mp4"}},
                                .standbys = {{"b", 2}, {"::1", 3}},
                                .replicaPorts = {8, 9}};
        QVERIFY(must(parseNodeConfig(formatNodeConfig(config))) == config);
        for (const char* ports : {"7442", "[1]", "[1, 1]", "[0, 1]", "[1, 70000]", "[1, 2.0]"}) {
            VERIFY_FAILS(parseNodeConfig(fmt::format("replica_ports = {}", ports)),
                         "two different ports");
        }
        VERIFY_FAILS(parseNodeConfig("standbys = ['a b']"), "HOST:PORT");
    }

    void aPasswordIsTriedAsTypedAndAsEncoded() {
        using Spellings = std::vector<std::string>;
        QCOMPARE(spellingsOf("rtsp://a:p@#/%@h/x"), Spellings{"rtsp://a:p%40%23%2F%25@h/x"});
        QCOMPARE(spellingsOf("rtsp://a:p%40@h/x"),
                 (Spellings{"rtsp://a:p%40@h/x", "rtsp://a:p%2540@h/x"}));
        QCOMPARE(spellingsOf("http://h/x?by=a@b"), Spellings{"http://h/x?by=a@b"});
    }

    void aNodesFileComesBackWholeOrSaysWhatIsWrong() {
        const NodeConfig config{.coordinator = {"::1", 7},
                                .store = "/mnt/\"card\"",
                                .streams = {{"rtsp://a:'\\\"@h/x", true}}};
        QVERIFY(must(parseNodeConfig(formatNodeConfig(config))) == config);
        for (const auto& [text, complaint] :
             {std::pair{"", "names no coordinator"},
              {"coordinator = 7", "line 1: coordinator must be"},
              {"\nlisen = \"a\"", "line 2: lisen is not a setting"},
              {"position = [11, 480]", "LATITUDE"},
              {"storage_gb = nan", "must be a number"},
              {"[stream]\naddress = \"x\"", "[[stream]]"},
              {"[[stream]]\naddress = \"ftp://a:hunter2@h\"", "needs an rtsp://"},
              {"[[stream]]\naddress = rtsp://a:hunter2@h", "line 2, column 11 is not TOML"}}) {
            VERIFY_FAILS(parseNodeConfig(text), complaint);
            QVERIFY(!messageOf(parseNodeConfig(text)).contains("hunter2"));
        }
    }

    void anyThreeOfFiveSharesRestoreTheKeysAndADamagedOneIsCaught() {
        const Scratch scratch;
        const LiveFolder site(scratch / "site");
        must(site.create(must(describeSite("Quay", "127.0.0.1")), passphrase));
        QVERIFY(!must(readFile(site.readingKeyFile(), mebibyte)).contains("BEGIN PRIVATE KEY"));
        VERIFY_FAILS(site.create(must(site.load()), passphrase), "is not empty");
        VERIFY_FAILS(writeRecoveryKit(site, "not the passphrase", 3, 5, scratch / "kit"),
                     "does not open");
        const std::vector<Path> kit =
            must(writeRecoveryKit(site, passphrase, 3, 5, scratch / "kit"));
        const LiveFolder restored(scratch / "restored");
        VERIFY_FAILS(restoreFromKit({kit[0], kit[4], kit[4]}, restored, passphrase), "it takes 3");

        // Two shares that claim to be enough give some other key.
        for (const Path& file : {kit[0], kit[1]}) {
            std::string text = must(readFile(file, mebibyte));
            must(replaceFile(file, text.replace(text.find("\"needed\": 3"), 11, "\"needed\": 2")));
        }
        VERIFY_FAILS(restoreFromKit({kit[0], kit[1]}, restored, passphrase),
                     "do not give the site's keys");
        must(restoreFromKit({kit[4], kit[2], kit[3]}, restored, "a new passphrase"));
        QCOMPARE(must(restored.secrets("a new passphrase")).authority.publicKey(),
                 must(site.secrets(passphrase)).authority.publicKey());

        must(writeBackup(site, scratch / "backup"));
        VERIFY_FAILS(writeBackup(site, kit[0]), "is not a backup");
        std::string backup = must(readFile(scratch / "backup", mebibyte));
        QVERIFY(!backup.contains("BEGIN PRIVATE KEY"));
        backup.back() ^= '\1';
        must(replaceFile(scratch / "backup", backup));
        VERIFY_FAILS(restoreBackup(scratch / "backup", LiveFolder(scratch / "again"), passphrase),
                     "is damaged");
    }
};

const Registration<LivePartsTest> livePartsTest("live_parts");

} // namespace centipede::test

#include "live_parts_test.moc"
