// One camera in a review. It reads a few seconds ahead of the playhead, straight from the holders,
// and decodes in memory. GUI thread.
#pragma once

#include "core/reader/reel.hpp"
#include "core/reader/timeline.hpp"
#include "ui/picture_source.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class Feed : public PictureSource {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The review makes it")
    Q_PROPERTY(int camera READ camera NOTIFY renumbered)
    Q_PROPERTY(QString label READ label NOTIFY renumbered)
    /// Why there is no footage at the playhead; empty if there is some, or it is being read.
    Q_PROPERTY(QString message MEMBER message_ NOTIFY changed)
    Q_PROPERTY(bool waiting MEMBER waiting_ NOTIFY changed)
    Q_PROPERTY(QString timeText READ timeText NOTIFY frameChanged)
    /// Of the latest read. Each has camera, label, text, serving and bad.
    Q_PROPERTY(QVariantList holders MEMBER holders_ NOTIFY holdersChanged)
    Q_PROPERTY(QString timelineProblem MEMBER timelineProblem_ NOTIFY timelineChanged)

public:
    Feed(Session& session, std::size_t camera);

    /// Its index in the fleet, or -1 if it has left that.
    [[nodiscard]] int camera() const { return camera_; }
    [[nodiscard]] const CameraId& id() const { return id_; }
    [[nodiscard]] QString label() const;
    [[nodiscard]] bool isRecording() const;
    /// Where its footage ends, as far as the coordinator knows.
    [[nodiscard]] std::optional<WallTime> end() const;
    [[nodiscard]] ReadRequest requestFor(TimeRange range) const;

    /// Reads what the time needs and about `ahead` more, and shows its frame.
    void moveTo(WallTime time, Duration ahead);
    /// Stops all its work, for good.
    void close();
    [[nodiscard]] bool hasFailed() const { return !failure_.isEmpty() && !hasRead(wanted_); }
    /// Up to here, it is known what was recorded.
    [[nodiscard]] WallTime readTo() const { return read_.to; }
    [[nodiscard]] bool hasRead(WallTime time) const {
        return time >= read_.from && time < read_.to;
    }
    /// The time itself if there is footage at it. Nothing if none is known to follow.
    [[nodiscard]] std::optional<WallTime> footageFrom(WallTime time) const;
    [[nodiscard]] std::optional<WallTime> frameAt(WallTime time) const;
    [[nodiscard]] std::optional<WallTime> frameAfter(WallTime time) const;

    [[nodiscard]] const QImage& image() const override { return image_; }
    [[nodiscard]] std::optional<WallTime> imageTime() const { return imageTime_; }
    [[nodiscard]] QString timeText() const;

    /// Asks the holders how the footage stands, unless they have yet to answer the same question.
    void survey(TimeRange window);
    [[nodiscard]] const Timeline& timeline() const { return timeline_; }
    [[nodiscard]] const std::vector<TimeRange>& locks() const { return locks_; }
    /// How the footage stands at that time, in words.
    Q_INVOKABLE [[nodiscard]] QString describeAt(double millis) const;

Q_SIGNALS:
    void changed();
    void renumbered();
    void holdersChanged();
    void timelineChanged();

private:
    void followSite();
    void restartAt(WallTime time);
    void readAhead(Duration ahead);
    void adopt(TimeRange asked, Result<Excerpt> read);
    void listHolders(const ReadReport& report);
    void forgetBefore(WallTime time);
    [[nodiscard]] const Gap* gapAt(WallTime time) const;
    void show();
    void decode(WallTime frame);

    Session& session_;
    CameraId id_;
    int camera_;
    std::set<CameraId> avoided_;
    WallTime wanted_;
    TimeRange read_{earliestTime, earliestTime};
    /// The end of the read that is under way.
    std::optional<WallTime> reading_;
    SteadyTime nextRead_;
    std::set<WallTime> frames_;
    std::vector<Gap> gaps_;
    QString failure_;
    /// Only the decoder's jobs touch it.
    std::shared_ptr<Reel> reel_;
    bool decoding_ = false;
    /// The last frame that the decoder was given, whether or not it came out.
    std::optional<WallTime> tried_;
    QString decodingFailure_;
    QImage image_;
    std::optional<WallTime> imageTime_;
    QString message_;
    bool waiting_ = true;
    QVariantList holders_;
    Timeline timeline_{.window = {earliestTime, earliestTime}};
    std::optional<TimeRange> surveying_;
    QString timelineProblem_;
    std::vector<TimeRange> locks_;
    Worker reader_;
    Worker decoder_;
    Worker surveyor_;
};

} // namespace centipede::ui
