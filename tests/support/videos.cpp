#include "tests/support/videos.hpp"

#include "tests/support/testing.hpp"

#include <QProcess>
#include <QRegularExpression>

namespace centipede::test {
namespace {

QStringList linesFrom(const QString& program, const QStringList& arguments) {
    Outcome outcome = runProgram(program, QStringList{"-v", "error"} + arguments);
    // Any clip that starts in an open group of pictures names one from before its start.
    static const QRegularExpression harmless(".*mmco: unref short failure\n");
    outcome.errors = QString(outcome.errors).remove(harmless).toUtf8();
    // A complaint from the decoder means that the file is wrong, even if frames came out.
    must(outcome.status == 0 && outcome.errors.isEmpty()
             ? Status()
             : fail(Fault::Io, "{} said: {}", program.toStdString(), outcome.errors.toStdString()));
    return QString(outcome.output).split('\n', Qt::SkipEmptyParts);
}

} // namespace

Outcome runProgram(const QString& program, const QStringList& arguments,
                   std::chrono::milliseconds limit) {
    QProcess process;
    process.start(program, arguments);
    process.closeWriteChannel();
    const bool ended = process.waitForFinished(static_cast<int>(limit.count()));
    return {.status =
                ended && process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
            .output = process.readAllStandardOutput(),
            .errors = process.readAllStandardError()};
}

Path makeVideo(const Path& file, const QString& options) {
    const QString encoding =
        options.isEmpty() ? "-c:v libx264 -x264-params bframes=3:b-adapt=0:keyint=25:scenecut=0"
                          : options;
    linesFrom(
        "ffmpeg",
        QString("-y -f lavfi -i testsrc2=size=192x108:rate=25:duration=6 " + encoding).split(' ') +
            QStringList{file.c_str()});
    return file;
}

QStringList frameHashes(const Path& file, const QString& track) {
    QStringList hashes;
    for (const QString& line :
         linesFrom("ffmpeg", {"-i", file.c_str(), "-map", "0:" + track, "-fps_mode", "passthrough",
                              "-f", "framemd5", "-"})) {
        if (!line.startsWith('#')) {
            hashes.append(line.section(',', 5, 5).trimmed());
        }
    }
    return hashes;
}

QStringList probe(const Path& file, const QString& entries) {
    return linesFrom("ffprobe", {"-select_streams", "v", "-show_entries", entries, "-of",
                                 "default=nw=1:nk=1", file.c_str()});
}

} // namespace centipede::test
