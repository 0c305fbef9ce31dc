#include "core/reader/reel.hpp"
#include "core/reader/timeline.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

class TimelineTest : public QObject {
    Q_OBJECT

    [[nodiscard]] Timeline timelineWithout(std::size_t holders) const {
        ReadRequest request{.camera = camera_, .range = {filmed_.from - 6s, filmed_.from + 12s}};
        for (const std::size_t holder : std::span(site_.holders()).first(holders)) {
            request.avoid.insert(site_.config.fleet[holder].id);
        }
        return must(readTimeline(reading_.access, request, 18));
    }

    Scratch scratch_;
    /// Still for its first half, and then full of noise.
    RecordedSite site_{
        makeVideo(scratch_ / "in.mp4",
                  "-vf noise=alls=60:allf=t:enable=gte(t\\,3) -c:v libx264 -bf 3 -g 25"),
        7,
        {5, 3}};
    SiteReading reading_ = must(openForReading(site_.folder));
    CameraId camera_ = site_.config.fleet[0].id;
    Clip whole_ = must(retrieveClip(reading_.access, {camera_}));
    TimeRange filmed_ = whole_.report.captured.value();

private Q_SLOTS:
    void footageIsHealthyThenDegradedThenLostAsHoldersGo() {
        using enum Timeline::State;
        for (const auto& [gone, state] :
             {std::pair{0U, Healthy}, {1U, Degraded}, {2U, Degraded}, {3U, Lost}, {5U, Lost}}) {
            const Timeline timeline = timelineWithout(gone);
            QCOMPARE(timeline.spans.size(), 1U);
            QCOMPARE(timeline.spans[0].state, state);
            QCOMPARE(timeline.spans[0].shards, 5 - gone);
            QCOMPARE_LT(std::chrono::abs(timeline.spans[0].time.from - filmed_.from), 200ms);
            QCOMPARE_LT(std::chrono::abs(timeline.spans[0].time.to - filmed_.to), 200ms);
        }
    }

    void activityFollowsThePicture() {
        const std::vector<float> activity = timelineWithout(0).activity;
        QCOMPARE(activity.size(), 18U);
        QVERIFY(activity[2] == 0 && activity[15] == 0 && activity[7] > 0);
        QCOMPARE_GT(activity[10], 3 * activity[7]);
    }

    void aReelOfShortReadsGivesEveryFrameOfTheWhole() {
        ClipPlayer reference(whole_.track, whole_.packets);
        Reel reel;
        WallTime readTo = filmed_.from;
        for (std::size_t frame = 0; frame < reference.frameTimes().size(); ++frame) {
            const WallTime time = reference.frameTimes()[frame];
            if (time >= readTo) {
                reel.add(must(retrieveExcerpt(reading_.access, {camera_, {readTo, readTo + 700ms}}))
                             .stretches);
                reel.dropBefore(time - 1s);
                readTo += 700ms;
            }
            QVERIFY(must(reel.pictureAt(time)).pixels == must(reference.frame(frame)).pixels);
        }
        QVERIFY(!reel.pictureAt(filmed_.from));
    }

    void aThumbnailIsTheKeyFrameBefore() {
        ClipPlayer reference(whole_.track, whole_.packets);
        QVERIFY(must(readKeyFrame(reading_.access, {camera_}, filmed_.from + 2500ms)).pixels ==
                must(reference.frame(50)).pixels);
        QVERIFY(!readKeyFrame(reading_.access, {camera_}, filmed_.from - 1min));
    }
};

const Registration<TimelineTest> timelineTest("timeline");

} // namespace centipede::test

#include "timeline_test.moc"
