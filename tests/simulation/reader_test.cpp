#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "tests/support/simulated_site.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

/// Twenty seconds, all of it on the holders.
struct TwentySeconds : SimulatedSite {
    TwentySeconds() : SimulatedSite({}) {
        strand.runUntil([this] { return recorded.size() == 200; });
        finishRecording();
        start = recorded.front().captured;
    }

    /// Changes every answer to a fetch from the first `count` holders.
    void lie(std::size_t count, const std::function<void(proto::Fetched&)>& change) {
        network.tamper = [=, this](const Identity& sender, std::string& bytes) {
            proto::Frame frame;
            const auto isSender = [&](std::size_t holder) {
                return fleet[holder].id.text() == sender.name;
            };
            if (frame.ParseFromString(bytes) && frame.has_fetched() &&
                std::ranges::any_of(std::span(holders()).first(count), isSender)) {
                change(*frame.mutable_fetched());
                bytes = frame.SerializeAsString();
            }
        };
    }

    [[nodiscard]] std::vector<Packet> frames(std::ptrdiff_t from, std::ptrdiff_t to) const {
        return {recorded.begin() + from, recorded.begin() + to};
    }

    WallTime start;
};

Sequence sequenceOf(const proto::Shard& shard) {
    return must(fromMessage(shard.header()))->sequence;
}

} // namespace

class ReaderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aRangeStartsAtTheKeyFrameBeforeIt() {
        TwentySeconds site;
        const Recovered got = site.read({site.start + 7350ms, site.start + 9250ms});
        QVERIFY(got.packets == site.frames(60, 93));
        QVERIFY(got.report.gaps.empty());
        QVERIFY(site.read({site.start + 8s, site.start + 8100ms}).packets == site.frames(80, 81));
    }

    void timeOutsideTheRecordingIsNamed() {
        TwentySeconds site;
        const Recovered got = site.read({site.start - 5s, site.start + 30s});
        QVERIFY(got.packets == site.recorded);
        QCOMPARE(got.report.gaps.size(), 2U);
        QCOMPARE(got.report.gaps[0].time, (TimeRange{site.start - 5s, site.start}));
        QCOMPARE(got.report.gaps[1].time, (TimeRange{site.start + 20s, site.start + 30s}));
        QVERIFY(site.read({site.start + 1h, site.start + 2h}).packets.empty());
    }

    void lyingHoldersAreReadAroundAndNamed() {
        const std::vector<std::function<void(proto::Shard&)>> lies{
            [](proto::Shard& shard) { shard.mutable_data()->front() ^= 1; },
            [](proto::Shard& shard) { shard.set_index(4); },
            [](proto::Shard& shard) { shard.mutable_header()->mutable_signature()->back() ^= 1; },
            [](proto::Shard& shard) { shard.mutable_header()->set_header("junk"); }};
        for (const auto& lie : lies) {
            TwentySeconds site;
            site.lie(2, [&](proto::Fetched& answer) {
                std::ranges::for_each(*answer.mutable_shards(), lie);
            });
            const Recovered got = site.read();
            QVERIFY(got.packets == site.recorded);
            for (std::size_t i = 0; i < 5; ++i) {
                QCOMPARE(got.report.holders[i].badShards, i < 2 ? 40U : 0U);
                QCOMPARE(got.report.holders[i].usedShards, i < 2 ? 0U : 40U);
            }
        }
    }

    void largeAnswersAreCheckedBesideTheStrand() {
        TwentySeconds site;
        site.lie(5, [](proto::Fetched& answer) {
            proto::Shard padded = answer.shards(0);
            padded.mutable_data()->resize(mebibyte);
            *answer.add_shards() = std::move(padded);
        });
        const Recovered got = site.read();
        QVERIFY(got.packets == site.recorded);
        for (const HolderReport& holder : got.report.holders) {
            QVERIFY(holder.badShards > 0 && holder.badShards < 5);
        }
    }

    void aHolderThatNeverGetsOnIsDropped() {
        TwentySeconds site;
        site.lie(1, [](proto::Fetched& answer) { answer.Clear(); });
        const Recovered got = site.read();
        QVERIFY(got.packets == site.recorded);
        VERIFY_CONTAINS(got.report.holders[0].problem, "no progress");
    }

    void aHolderThatRefusesWithNoReasonIsDropped() {
        TwentySeconds site;
        site.network.tamper = [&](const Identity& sender, std::string& bytes) {
            if (proto::Frame frame; sender.name == site.fleet[site.holders()[0]].id.text() &&
                                    frame.ParseFromString(bytes) && frame.has_inventory()) {
                frame.mutable_refusal();
                bytes = frame.SerializeAsString();
            }
        };
        const Recovered got = site.read();
        QVERIFY(got.packets == site.recorded);
        VERIFY_CONTAINS(got.report.holders[0].problem, "gave no reason");
    }

    void aRunThatEveryHolderHasLostIsNotCalledUnrecorded() {
        TwentySeconds site;
        site.members[0].node->tidy();
        site.cutPower(0);
        for (const std::size_t holder : site.holders()) {
            site.cutPower(holder);
            site.members[holder].disk.files.clear();
            site.startNode(holder);
        }
        site.startNode(0);
        site.strand.runFor(3s);
        const Recovered got = site.read({site.start + 5s, site.start + 10s});
        QCOMPARE(got.report.gaps.size(), 1U);
        QCOMPARE(got.report.gaps[0].kind, Gap::Kind::Lost);
    }

    void aLostPartIsAGapUpToTheNextKeyFrame() {
        // With three holders some shards of it are left; with five there is no trace.
        for (const std::size_t forgetful : {3U, 5U}) {
            TwentySeconds site;
            site.lie(forgetful, [](proto::Fetched& answer) {
                auto& shards = *answer.mutable_shards();
                const auto gone = std::ranges::find(shards, 9U, sequenceOf);
                if (gone != shards.end()) {
                    shards.erase(gone);
                }
            });
            const Recovered got = site.read();
            std::vector<Packet> expected = site.frames(0, 45);
            std::ranges::copy(site.frames(60, 200), std::back_inserter(expected));
            QVERIFY(got.packets == expected);
            QCOMPARE(got.stretches, 2U);
            QCOMPARE(got.report.gaps.size(), 1U);
            QCOMPARE(got.report.gaps[0].kind, Gap::Kind::Lost);
            QCOMPARE(got.report.gaps[0].time, (TimeRange{site.start + 4500ms, site.start + 6s}));
        }
    }

    void aPartThatBreaksTheChainIsAGap() {
        TwentySeconds site;
        // As the thief of a camera could do, with the help of every holder.
        site.lie(5, [&](proto::Fetched& answer) {
            for (proto::Shard& shard : *answer.mutable_shards()) {
                if (PartHeader fields = *must(fromMessage(shard.header())); fields.sequence == 9) {
                    fields.previous->front() ^= 1U;
                    toMessage(must(SignedHeader::sign(fields, site.members[0].credentials.key)),
                              *shard.mutable_header());
                }
            }
        });
        const Recovered got = site.read();
        QCOMPARE(got.report.gaps.size(), 1U);
        QCOMPARE(got.report.gaps[0].time.from, site.start + 4500ms);
        VERIFY_CONTAINS(got.report.gaps[0].reason, "does not follow");
    }

    void withEveryHolderGoneTheCatalogStillNamesTheLoss() {
        TwentySeconds site;
        for (const std::size_t holder : site.holders()) {
            site.cutPower(holder);
        }
        const Recovered got = site.read();
        QVERIFY(got.packets.empty());
        QCOMPARE(got.report.gaps.size(), 1U);
        QCOMPARE(got.report.gaps[0].time, (TimeRange{site.start, site.start + 20s}));
    }

    void theWrongReadingKeyGivesNothingAndSaysWhy() {
        TwentySeconds site;
        site.access.key = must(ReadingKey::generate(site.random));
        const Recovered got = site.read();
        QVERIFY(got.packets.empty());
        VERIFY_CONTAINS(explainEmptyRead({site.fleet[0].id}, got.report).message,
                        "not sealed to this reading key");
    }

    void slowHoldersAreLeftOutButWaitedForWhenNeeded() {
        TwentySeconds site;
        site.members[site.holders()[0]].link->setConditions({.delay = 1s});
        site.members[site.holders()[1]].link->setConditions({.down = true});
        const Recovered quick = site.read({}, false);
        QVERIFY(quick.packets == site.recorded);
        QCOMPARE_LT(quick.took, 100ms);
        site.cutPower(site.holders()[2]);
        QVERIFY(site.read().packets == site.recorded);
    }

    void aCameraThatRestartedHundredsOfTimesIsReadWhole() {
        SimulatedSite site({});
        for (int run = 0; run < 300; ++run) {
            site.strand.runFor(250ms);
            QVERIFY(site.finishRecording());
            site.members[0].node->tidy();
            site.cutPower(0);
            site.startNode(0);
        }
        site.cutPower(0);
        const Recovered got = site.read();
        QCOMPARE(got.stretches, 300U);
        QVERIFY(got.packets == site.recorded);
    }
};

const Registration<ReaderTest> readerTest("reader");

} // namespace centipede::test

#include "reader_test.moc"
