// Plays up to four cameras in step, on one clock. Times in QML are in milliseconds since 1970. GUI
// thread.
#pragma once

#include "ui/footage/thumbnail.hpp"
#include "ui/footage/time_window.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

class Review : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(QVariantList feeds READ feedsForQml NOTIFY feedsChanged)
    Q_PROPERTY(QList<int> cameras READ cameras NOTIFY camerasChanged)
    Q_PROPERTY(centipede::ui::TimeWindow* window READ window CONSTANT)
    Q_PROPERTY(centipede::ui::Thumbnail* thumbnail READ thumbnail CONSTANT)
    /// While no one can see it, it reads nothing.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY changed)
    Q_PROPERTY(bool playing READ isPlaying NOTIFY changed)
    Q_PROPERTY(bool following READ isFollowing NOTIFY changed)
    Q_PROPERTY(double speed READ speed WRITE setSpeed NOTIFY changed)
    Q_PROPERTY(double position READ position NOTIFY moved)
    Q_PROPERTY(QString positionText READ positionText NOTIFY moved)

public:
    static constexpr std::size_t mostFeeds = 4;

    explicit Review(Session& session);

    /// The first follows the recording or, if that has ended, plays its last half minute.
    Q_INVOKABLE void add(int camera);
    Q_INVOKABLE void remove(int camera);
    /// In place of the others, with that range marked, and playing from its start.
    void open(const QList<int>& cameras, TimeRange range);

    Q_INVOKABLE void toggle();
    Q_INVOKABLE void seek(double millis);
    /// Returns what is wrong with the text, if anything.
    Q_INVOKABLE QString goTo(const QString& text);
    /// Pauses, and shows the next frame or the one before.
    Q_INVOKABLE void step(bool forwards);
    Q_INVOKABLE void follow();
    void setSpeed(double speed);

    /// From and to, as text: the marked range, or else what the timelines show.
    Q_INVOKABLE [[nodiscard]] QVariantMap chosenRange() const;
    /// The same for the end of any camera's footage.
    Q_INVOKABLE [[nodiscard]] QVariantMap lastMinutesOf(int camera, int minutes) const;
    Q_INVOKABLE [[nodiscard]] QString typedPosition() const;
    Q_INVOKABLE [[nodiscard]] static QString textOf(double millis);

    [[nodiscard]] QList<Feed*> feeds() const { return feeds_; }
    [[nodiscard]] QVariantList feedsForQml() const { return listForQml(feeds_); }
    [[nodiscard]] QList<int> cameras() const;
    TimeWindow* window() { return &window_; }
    Thumbnail* thumbnail() { return &thumbnail_; }
    [[nodiscard]] bool isPlaying() const { return playing_; }
    [[nodiscard]] bool isFollowing() const { return following_; }
    [[nodiscard]] double speed() const { return speed_; }
    [[nodiscard]] double position() const;
    [[nodiscard]] QString positionText() const;

Q_SIGNALS:
    void feedsChanged();
    void camerasChanged();
    void changed();
    void moved();

private:
    void clear();
    bool addFeed(int camera);
    void setMode(bool playing, bool following);
    void moveTo(WallTime time);
    void stopAtTheEnd();
    void tick();
    /// Where the clock gets to. Nothing where the footage has ended.
    [[nodiscard]] std::optional<WallTime> advanced(Duration elapsed) const;
    void survey();

    Session& session_;
    /// It is their parent.
    QList<Feed*> feeds_;
    TimeWindow window_;
    Thumbnail thumbnail_{session_};
    bool watched_ = false;
    bool playing_ = false;
    bool following_ = false;
    double speed_ = 1;
    WallTime position_;
    /// Playing from here starts again.
    WallTime endedAt_;
    SteadyTime tickedAt_;
    QTimer ticker_;
    QTimer surveyTimer_;
};

} // namespace centipede::ui
