// A large emulated site in the console, which is clicked while the cameras record.

#include "core/base/parallel.hpp"
#include "core/emulation/drill.hpp"
#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/made_up.hpp"
#include "tests/ui/console_driver.hpp"

#include <unistd.h>

namespace centipede::test {
namespace {

constexpr std::size_t crowdCameras = 500;

/// From a click to the frame after it, in milliseconds.
double timeClick(const ConsoleDriver& console, QPoint point) {
    QEventLoop loop;
    QObject::connect(console.window, &QQuickWindow::frameSwapped, &loop, &QEventLoop::quit,
                     Qt::QueuedConnection);
    QTimer::singleShot(20s, &loop, [&] { loop.exit(1); });
    return 1000 * secondsOf([&] {
               QTest::mouseClick(console.window, Qt::LeftButton, {}, point);
               require(loop.exec() == 0, "a click drew nothing");
           });
}

/// The most that any camera would lose, by its own report and that report's age.
double secondsBehind(const ui::Session& session) {
    double most = 0;
    for (const CameraHealth& camera : session.view().snapshot.health.cameras) {
        require(camera.head && camera.problem.empty(), "a camera is in trouble: " + camera.problem);
        most = std::max(most, toSeconds(systemTime() - camera.head.value().end));
    }
    return most;
}

/// Destroys some cameras, one at a time, and reads back what they left.
double worstLoss(ui::Session& session) {
    std::optional<Result<std::vector<Recovery>>> outcome;
    session.command(
        [](EmulatedSite& site, const std::stop_token& stop) -> Result<std::vector<Recovery>> {
            for (std::size_t camera = 0; camera < crowdCameras; camera += crowdCameras / 20) {
                waitForStop(stop, 137ms);
                CENTIPEDE_CHECK(site.destroy({camera}));
            }
            return checkRecovery(site);
        },
        [&](Result<std::vector<Recovery>> recoveries) { outcome = std::move(recoveries); });
    await([&] { return outcome.has_value(); }, "the drill");
    Duration worst{};
    for (const Recovery& recovery : must(std::move(outcome).value())) {
        // The rest are standing, and have lost too many holders.
        if (recovery.camera % (crowdCameras / 20) != 0) {
            continue;
        }
        require(recovery.unsaved.has_value(), "footage was lost: " + recovery.reason);
        worst = std::max(worst, recovery.unsaved.value());
    }
    return toSeconds(worst);
}

} // namespace

Rows measureCrowd() {
    const Scratch home;
    ConsoleDriver console(home.path());
    ui::Session& session = *console.workspace.session();
    const SiteFolder folder(home / "crowd");
    must(EmulatedSite::create(folder, {.name = "Crowd",
                                       .fleet = scatteredFleet(crowdCameras, 1, 8000),
                                       .keepFor = emulationKeep}));
    session.openFolder(folder.root().c_str());
    await([&] { return session.isRunning() || !session.error().isEmpty(); }, "the site");
    require(session.isRunning(), session.error().toStdString());
    require(console.waitForFootage(20s), "the cameras did not all record");

    const std::array tasks{console.middleOf("camerasTask"), console.middleOf("drillTask"),
                           console.middleOf("overviewTask")};
    std::vector<double> clicks;
    double behind = 0;
    const double before = usageOf(::getpid()).processorSeconds;
    const double seconds = secondsOf([&] {
        for (std::size_t click = 0; click < 30; ++click) {
            clicks.push_back(timeClick(console, tasks.at(click % tasks.size())));
            QTest::qWait(1s);
            behind = std::max(behind, secondsBehind(session));
        }
    });
    const Usage after = usageOf(::getpid());
    const double lost = worstLoss(session);
    return {{fmt::format("{} emulated cameras in the console", crowdCameras),
             fmt::format("{:.1f} cores and {:.0f} MB. At worst {:.2f} s lost in 20 deaths. A click "
                         "shows in {:.0f} ms, at worst {:.0f}",
                         (after.processorSeconds - before) / seconds, after.residentMb, lost,
                         median(clicks), quantile(clicks, 1)),
             "", "Real time: under 1 s lost. A click in 200 ms",
             lost < 1 && behind < toSeconds(Coordinator::silentAfter) && median(clicks) < 200}};
}

} // namespace centipede::test
