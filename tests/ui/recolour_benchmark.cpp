#include "core/site/plan_file.hpp"
#include "tests/support/made_up.hpp"
#include "tests/ui/console_driver.hpp"

#include <QElapsedTimer>

namespace centipede::test {

/// Times a drag of the attack from each mouse event to the frame that shows it. CENTIPEDE_LIST
/// names a camera list or a plan; without it, 15,736 cameras are scattered at random.
class RecolourBenchmark : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void dragging() {
        const Scratch home;
        ConsoleDriver console(home.path());
        const Path file = qEnvironmentVariable("CENTIPEDE_LIST").toStdString();
        if (isPlanFile(file)) {
            console.workspace.editor()->open(must(readPlanFile(file)));
        } else {
            console.workspace.editor()->open(
                {.fleet = file.empty() ? scatteredFleet(15'736, 1, 30'000)
                                       : must(gis::importCameraList(file)).list.fleet});
        }
        QVERIFY(
            QTest::qWaitFor([&] { return console.workspace.session()->hasPlan(); }, 5 * patience));
        ui::Drill& drill = *console.workspace.drill();
        console.click("drillTask");
        console.click("findWeakest");
        console.click("falloff1");
        drill.resize(1.5 * drill.radius());
        std::ignore = console.look();

        const QPoint start = console.pointOf(maps::toGeoPoint(drill.centre()));
        QTest::mouseMove(console.window, start);
        QTest::mousePress(console.window, Qt::LeftButton, {}, start);
        std::atomic<int> swaps = 0;
        const auto counting = connect(
            console.window, &QQuickWindow::frameSwapped, this, [&] { ++swaps; },
            Qt::DirectConnection);
        std::vector<double> computed;
        std::vector<double> shown;
        for (int step = 0; step < 200; ++step) {
            const double before = drill.wouldLose();
            const int swapsBefore = swaps;
            QElapsedTimer timer;
            timer.start();
            QTest::mouseMove(console.window, start + QPoint(10 + step % 50 * 2, step / 50 * 15));
            computed.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e6);
            QEventLoop loop;
            // Queued, since frames may be drawn on another thread.
            connect(console.window, &QQuickWindow::frameSwapped, &loop, &QEventLoop::quit,
                    Qt::QueuedConnection);
            QTimer::singleShot(5s, &loop, [&] { loop.exit(1); });
            QCOMPARE(swaps > swapsBefore ? 0 : loop.exec(), 0);
            shown.push_back(static_cast<double>(timer.nsecsElapsed()) / 1e6);
            QVERIFY(drill.wouldLose() != before);
            QTest::qWait(60);
        }
        disconnect(counting);
        for (const auto& [name, times] :
             {std::pair{"chances and models", &computed}, {"to the frame", &shown}}) {
            std::ranges::sort(*times);
            qInfo("%s: median %.1f ms, 95th percentile %.1f ms, worst %.1f ms", name,
                  times->at(100), times->at(190), times->back());
        }
    }
};

const Registration<RecolourBenchmark> recolourBenchmark("recolour");

} // namespace centipede::test

#include "recolour_benchmark.moc"
