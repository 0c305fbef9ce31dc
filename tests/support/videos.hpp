// Test videos, made and judged by the ffmpeg program, so that no test trusts our own media code.
#pragma once

#include "core/base/files.hpp"

#include <QStringList>

namespace centipede::test {

struct Outcome {
    int status = -1;
    QByteArray output;
    QByteArray errors;
};

Outcome runProgram(const QString& program, const QStringList& arguments,
                   std::chrono::milliseconds limit = std::chrono::minutes(3));

/// Six seconds of a moving pattern at 25 frames a second. By default H.264 with three B-frames and
/// a key frame each second; `options` replaces that.
Path makeVideo(const Path& file, const QString& options = {});

/// The MD5 of every decoded frame, in the order shown. `track` is "v" or "a".
QStringList frameHashes(const Path& file, const QString& track = "v");

/// One field of ffprobe's, such as "frame=pict_type", a line each.
QStringList probe(const Path& file, const QString& entries);

} // namespace centipede::test
