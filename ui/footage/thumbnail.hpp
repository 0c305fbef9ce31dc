// The key frame under the pointer, on a timeline. GUI thread.
#pragma once

#include "ui/footage/feed.hpp"

#include <QPointer>

namespace centipede::ui {

class Thumbnail : public PictureSource {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The review has it")
    Q_PROPERTY(bool shown READ isShown NOTIFY frameChanged)

public:
    explicit Thumbnail(Session& session) : session_(session) {}

    /// While one is being read, only the latest wish counts.
    Q_INVOKABLE void want(centipede::ui::Feed* feed, double millis);
    Q_INVOKABLE void clear();

    [[nodiscard]] bool isShown() const { return !image_.isNull(); }
    [[nodiscard]] const QImage& image() const override { return image_; }

private:
    void read();

    Session& session_;
    QPointer<Feed> feed_;
    std::optional<WallTime> wanted_;
    bool reading_ = false;
    QImage image_;
    Worker worker_;
};

} // namespace centipede::ui
