// A look at one version of a case file: text, a picture or a video. Its decrypted copy, which can
// also be dragged out, is in a temporary folder until another is shown. GUI thread.
#pragma once

#include "ui/cases/drive_user.hpp"
#include "ui/job.hpp"
#include "ui/picture_source.hpp"

#include <QElapsedTimer>

namespace centipede {
class ClipPlayer;
}

namespace centipede::ui {

class Scratch;

class CasePreview : public PictureSource {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    Q_PROPERTY(Kind kind READ kind NOTIFY changed)
    Q_PROPERTY(QString text MEMBER text_ NOTIFY changed)
    /// Empty until it has been fetched.
    Q_PROPERTY(QUrl file READ file NOTIFY changed)
    Q_PROPERTY(bool playing READ isPlaying NOTIFY changed)
    Q_PROPERTY(int frameCount READ frameCount NOTIFY changed)
    Q_PROPERTY(int frameIndex MEMBER shown_ NOTIFY frameChanged)

public:
    /// A large one is fetched only when that is asked for.
    enum class Kind : quint8 { None, Large, Text, Image, Video, Pdf, Other };
    Q_ENUM(Kind)

    static constexpr double mostBytesUnasked = 100e6;

    explicit CasePreview(DriveUser& user);

    /// An empty path shows nothing.
    Q_INVOKABLE void show(const QString& path, int version, double bytes);
    Q_INVOKABLE void fetch();
    /// The copy is leaving: that goes in the audit trail, and it stays until the site closes.
    Q_INVOKABLE void handOut();
    Q_INVOKABLE void toggle();
    Q_INVOKABLE void seek(int frame);

    Job* job() { return &job_; }
    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] const QUrl& file() const { return file_; }
    [[nodiscard]] bool isPlaying() const { return ticker_.isActive(); }
    [[nodiscard]] int frameCount() const;
    [[nodiscard]] const QImage& image() const override { return image_; }

Q_SIGNALS:
    void changed();

private:
    void tick();
    void decode(int frame);

    DriveUser& user_;
    std::shared_ptr<DriveLine> line_;
    QString path_;
    int version_ = 0;
    Kind kind_ = Kind::None;
    QString text_;
    QImage image_;
    QUrl file_;
    std::shared_ptr<Scratch> scratch_;
    std::set<std::shared_ptr<Scratch>> handedOut_;
    /// Its frame times never change. The rest of it is the decoder's.
    std::shared_ptr<ClipPlayer> clip_;
    int wanted_ = 0;
    int shown_ = 0;
    bool decoding_ = false;
    WallTime playedFrom_;
    QElapsedTimer playedFor_;
    QTimer ticker_;
    Job job_;
    Worker decoder_;
    Worker notary_;
};

} // namespace centipede::ui
