// Plays the selected camera's latest footage, rebuilt from its holders and decoded in memory. For
// a camera that is recording it keeps following. GUI thread.
#pragma once

#include "core/media/clip_player.hpp"
#include "core/reader/footage.hpp"
#include "ui/picture_source.hpp"
#include "ui/selection.hpp"

#include <QElapsedTimer>

namespace centipede::ui {

class Player : public PictureSource {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(Mode mode READ mode NOTIFY changed)
    /// Why there is nothing to play.
    Q_PROPERTY(QString message MEMBER message_ NOTIFY changed)
    Q_PROPERTY(bool following READ isFollowing NOTIFY changed)
    Q_PROPERTY(int frameCount READ frameCount NOTIFY changed)
    Q_PROPERTY(int badShards MEMBER badShards_ NOTIFY changed)
    /// From the clip's last frame to the camera's destruction; negative if it stands.
    Q_PROPERTY(double unsavedSeconds READ unsavedSeconds NOTIFY changed)
    Q_PROPERTY(int frameIndex READ frameIndex NOTIFY frameChanged)
    Q_PROPERTY(QString timeText READ timeText NOTIFY frameChanged)

public:
    enum class Mode : quint8 { Empty, Loading, Playing, Paused, Ended, Failed };
    Q_ENUM(Mode)

    static constexpr Duration clipLength = 10s;

    Player(Session& session, Selection& selection);

    /// Pauses, resumes, or at the end plays again.
    Q_INVOKABLE void toggle();
    Q_INVOKABLE void seek(int frame);
    Q_INVOKABLE void reload();

    [[nodiscard]] Mode mode() const { return mode_; }
    [[nodiscard]] bool isFollowing() const { return loadedFor_.recording; }
    [[nodiscard]] int frameCount() const;
    [[nodiscard]] int frameIndex() const { return shown_; }
    [[nodiscard]] double unsavedSeconds() const;
    [[nodiscard]] QString timeText() const;
    [[nodiscard]] const QImage& image() const override { return image_; }

Q_SIGNALS:
    void changed();

private:
    struct Loaded {
        std::shared_ptr<ClipPlayer> clip;
        ReadReport report;
    };

    /// When any of these changes, the footage is loaded again.
    struct Circumstances {
        bool recording = false;
        bool readable = false;
        std::optional<WallTime> destroyedAt;

        bool operator==(const Circumstances&) const = default;
    };

    [[nodiscard]] bool hasSubject() const;
    [[nodiscard]] Circumstances circumstances() const;
    void followCamera();
    void load();
    void adopt(const Result<Loaded>& loaded);
    void playFrom(int frame);
    void tick();
    void decode(int frame);
    void setMode(Mode mode, const QString& message = {});
    [[nodiscard]] WallTime timeOf(int frame) const;

    Session& session_;
    Selection& selection_;
    Mode mode_ = Mode::Empty;
    QString message_;
    Circumstances loadedFor_;
    int badShards_ = 0;
    int emptyLoads_ = 0;
    /// Its frame times never change. The rest of it is the worker's.
    std::shared_ptr<ClipPlayer> clip_;
    int wanted_ = -1;
    int shown_ = -1;
    bool decoding_ = false;
    QImage image_;
    std::optional<WallTime> imageTime_;
    WallTime playedFrom_;
    QElapsedTimer playedFor_;
    QTimer ticker_;
    QTimer retry_;
    Worker worker_;
};

} // namespace centipede::ui
