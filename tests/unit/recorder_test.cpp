#include "core/node/recorder.hpp"
#include "core/simulation/fake_strand.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

struct Rig {
    struct Tap final : Source {
        explicit Tap(Events& into) : into(into) {}
        void start(Events events) override { into = std::move(events); }
        Events& into;
    };

    Rig() { source.onTracks(madeUpTracks()); }

    void give(std::size_t frame) const { source.onPacket(madeUpPacket(frame, FakeStrand::epoch)); }

    FakeStrand strand;
    Source::Events source;
    std::vector<Part> parts;
    Recorder recorder{strand,
                      std::make_unique<Tap>(source),
                      500ms,
                      {.onPart = [this](Part part) { parts.push_back(std::move(part)); },
                       .onEnd = [](const Status&) {}}};
};

} // namespace

class RecorderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aPartLeavesOnTheTimerWithNoKeyFrameAndNoFurtherPacket() {
        Rig rig;
        rig.give(1);
        rig.strand.runFor(499ms);
        QVERIFY(rig.parts.empty());
        rig.strand.runFor(1ms);
        QCOMPARE(rig.parts.size(), 1U);
        rig.strand.runFor(10s);
        QCOMPARE(rig.parts.size(), 1U);
    }

    void aSourceFasterThanRealTimeIsCutByItsOwnTimes() {
        Rig rig;
        for (std::size_t frame = 0; frame < 50; ++frame) {
            rig.give(frame);
        }
        rig.source.onEnd({});
        QCOMPARE(rig.parts.size(), 10U);
        for (std::size_t index = 0; index < 10; ++index) {
            Part expected = madeUpPart(index, FakeStrand::epoch);
            expected.last = index == 9;
            QVERIFY(rig.parts[index] == expected);
        }
    }

    void partsStayInTimeOrderWhenTimestampsGoBackwards() {
        Rig rig;
        for (const std::size_t frame : {30U, 31U, 2U, 3U, 40U}) {
            rig.give(frame);
            rig.strand.runFor(500ms);
        }
        QCOMPARE(rig.parts.size(), 5U);
        for (std::size_t i = 1; i < 5; ++i) {
            QVERIFY(rig.parts[i].time.from >= rig.parts[i - 1].time.to);
            QVERIFY(rig.parts[i].time.to >= rig.parts[i].time.from);
        }
    }

    void newTracksOrALargePacketStartANewPart() {
        Rig rig;
        rig.give(0);
        Tracks larger = madeUpTracks();
        larger[0].width = 1920;
        rig.source.onTracks(larger);
        rig.give(1);
        rig.source.onPacket(
            {.captured = FakeStrand::epoch + 200ms, .data = std::string(partCutBytes, 'x')});
        rig.recorder.finish();
        QCOMPARE(rig.parts.size(), 3U);
        QVERIFY(rig.parts[0].tracks == madeUpTracks());
        QVERIFY(rig.parts[1].tracks == larger);
    }
};

const Registration<RecorderTest> recorderTest("recorder");

} // namespace centipede::test

#include "recorder_test.moc"
