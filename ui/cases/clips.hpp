// Footage that the operator has marked, as MP4s for a case or a message.
#pragma once

#include "core/base/progress.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

struct ClipOrder {
    ReaderAccess access;
    std::vector<CameraId> cameras;
    TimeRange range;
    std::set<CameraId> avoid;
};

struct SavedClips {
    std::vector<Path> files;
    /// Sentences on what is missing from them.
    QStringList gaps;
};

/// The form has from and to. GUI thread.
Result<ClipOrder> clipOrderIn(const Session& session, const QList<int>& cameras,
                              const QVariantMap& form);
/// Each is named after its camera and its start. It fails if there is no footage at all. Any
/// thread.
Result<SavedClips> saveClips(const ClipOrder& order, const Path& folder, const Progress& progress);

} // namespace centipede::ui
