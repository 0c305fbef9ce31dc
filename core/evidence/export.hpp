// Exports footage as evidence: MP4s, the proof that the cameras signed them, a custody report and a
// signed manifest. Waits for the end; any thread may call it.
#pragma once

#include "core/base/progress.hpp"
#include "core/evidence/manifest.hpp"
#include "core/reader/reader.hpp"
#include "core/report/document.hpp"

namespace centipede {

inline constexpr std::size_t maxExportCameras = 1000;
inline constexpr std::size_t longestExportReason = 500;

struct ExportOrder {
    std::vector<CameraId> cameras;
    TimeRange range;
    /// New or empty.
    Path folder;
    std::string reason;
    /// For a drill: nodes not to read from.
    std::set<CameraId> avoid;
    /// For the report. The fleet may be empty, where the coordinator is down.
    std::string site;
    Fleet fleet;
};

struct Export {
    Manifest manifest;
    /// All of them, the manifest too.
    std::vector<Path> files;
    std::vector<std::string> warnings;
    /// If not, the warnings say why.
    bool verifies = true;
};

using Typesetter = std::function<Status(const Path&, const report::Document&)>;

/// What can be told without reading anything.
Status checkExportOrder(const ExportOrder& order);

/// If it fails or is cancelled, nothing is left. It fails if no camera has any footage.
Result<Export> exportEvidence(const ReaderAccess& access, const ExportOrder& order,
                              const Typesetter& typeset, const Progress& progress = {});

} // namespace centipede
