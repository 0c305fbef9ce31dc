// Writes reports and exports. It needs no display, and this header needs no Qt.
#pragma once

#include "core/base/files.hpp"
#include "core/geo/base_map.hpp"
#include "core/report/document.hpp"
#include "core/report/drill.hpp"

namespace centipede::stress {
struct Outcome;
}

namespace centipede::report {

enum class Format : std::uint8_t { Pdf, Html, Csv, Json, GeoJson };

/// By the file's suffix. It also fails if the file's folder does not exist, so that long work is
/// not done for nothing.
Result<Format> formatOfFile(const Path& file);

/// What is drawn under the cameras. Tiles come only from a folder, never from a server.
struct Backdrop {
    std::shared_ptr<const BaseMap> features;
    Path tileFolder;
    std::string credit;
};

/// Empty for a name that is no sample's.
Backdrop backdropOfSample(std::string_view name);
/// A vector file, or a folder of tiles.
Result<Backdrop> loadBackdrop(const Path& path);

/// Each file appears whole or not at all. If the program has no Qt application, one is made, so
/// call it from the main thread.
Status writeReports(std::span<const Path> files, const Drill& drill, const Backdrop& backdrop,
                    const Progress& progress = {});
/// As PDF or HTML.
Status writeDocument(const Path& file, const Document& document, const Backdrop& backdrop = {});

Status checkStressReportName(const Path& file);
/// As PDF, HTML or JSON.
Status writeStressReport(const Path& file, const stress::Outcome& outcome,
                         const Backdrop& backdrop);

} // namespace centipede::report
