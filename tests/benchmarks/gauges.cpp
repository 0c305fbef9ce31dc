#include "tests/benchmarks/gauges.hpp"

#include "core/base/text.hpp"
#include "tests/support/videos.hpp"

#include <unistd.h>

#include <fstream>

namespace centipede::test {
namespace {

void runFfmpeg(const QStringList& arguments) {
    const Outcome outcome = runProgram("ffmpeg", QStringList{"-v", "error", "-y"} + arguments);
    require(outcome.status == 0, "ffmpeg said: " + outcome.errors.toStdString());
}

} // namespace

void require(bool condition, std::string_view otherwise) {
    if (!condition) {
        throw std::runtime_error(std::string(otherwise));
    }
}

void await(const std::function<bool()>& condition, std::string_view what, Duration limit) {
    require(QTest::qWaitFor(condition, std::chrono::ceil<std::chrono::milliseconds>(limit)),
            fmt::format("gave up waiting for {}", what));
}

double secondsOf(const std::function<void()>& work) {
    const SteadyTime began = steadyTime();
    work();
    return toSeconds(steadyTime() - began);
}

double quantile(std::vector<double> values, double share) {
    std::ranges::sort(values);
    return values.at(
        static_cast<std::size_t>(std::lround(share * static_cast<double>(values.size() - 1))));
}

Usage usageOf(int pid) {
    const Path folder = fmt::format("/proc/{}", pid);
    std::string line;
    std::getline(std::ifstream(folder / "stat"), line);
    // The fields are numbered as in proc(5). The second is a name, which may have spaces.
    const std::vector<std::string_view> fields =
        split(std::string_view(line).substr(line.rfind(')') + 1), " ");
    const auto field = [&](std::size_t number) {
        return parseNumber(fields.at(number - 3)).value_or(0);
    };
    require(field(24) > 0, "a program has ended while it was being measured");
    return {.residentMb = field(24) * static_cast<double>(::sysconf(_SC_PAGESIZE)) / 1e6,
            .processorSeconds =
                (field(14) + field(15)) / static_cast<double>(::sysconf(_SC_CLK_TCK)),
            .descriptors = static_cast<std::size_t>(
                std::ranges::distance(std::filesystem::directory_iterator(folder / "fd")))};
}

Path makeCameraVideo(const Path& file, double bitsPerSecond, double seconds, const QString& size) {
    const Path piece = file.native() + ".piece.mp4";
    const QString rate = QString::number(bitsPerSecond, 'f', 0);
    runFfmpeg(
        QString("-f lavfi -i testsrc2=size=%1:rate=25,noise=alls=12:allf=t -t 10 -c:v libx264 "
                "-preset superfast -bf 0 -g 50 -sc_threshold 0 -b:v %2 -maxrate %2 -bufsize %2")
            .arg(size, rate)
            .split(' ')
        << piece.c_str());
    repeatVideo(piece, file, seconds);
    std::filesystem::remove(piece);
    return file;
}

Path repeatVideo(const Path& piece, const Path& file, double seconds) {
    runFfmpeg({"-stream_loop", "-1", "-i", piece.c_str(), "-t", QString::number(seconds), "-c",
               "copy", "-metadata", QString("title=") + file.filename().c_str(), file.c_str()});
    return file;
}

} // namespace centipede::test
