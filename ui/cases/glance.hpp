// What can be shown of a file on this computer, judged by its content. Any thread.
#pragma once

#include "ui/cases/case_preview.hpp"

namespace centipede::ui {

struct Glance {
    CasePreview::Kind kind = CasePreview::Kind::Other;
    /// Its start.
    QString text;
    /// The picture, or the video's first.
    QImage image;
    std::shared_ptr<ClipPlayer> clip;
};

Glance glanceAt(const Path& file);

} // namespace centipede::ui
