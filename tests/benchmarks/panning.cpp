// The console's map with a city's cameras on it, beside QtLocation's own way to show them.

#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/made_up.hpp"
#include "tests/ui/console_driver.hpp"

#include <QQmlComponent>

namespace centipede::test {
namespace {

constexpr std::size_t camerasPanned = 15'736;

constexpr const char* itemViewWindow = R"(
import QtQuick
import QtLocation
import QtPositioning

Window {
    id: root

    required property list<var> places
    required property geoCoordinate centre
    required property real zoom
    required property size mapSize
    // The console's own marker at this density, or else the cheapest item that there is.
    required property bool round

    function pan(dx: real, dy: real): void {
        map.pan(dx, dy);
    }

    width: 1280
    height: 720
    visible: true

    Map {
        id: map

        width: root.mapSize.width
        height: root.mapSize.height
        center: root.centre
        zoomLevel: root.zoom
        plugin: Plugin {
            name: "itemsoverlay"
        }

        MapItemView {
            model: root.places
            add: null
            delegate: MapQuickItem {
                required property geoCoordinate modelData

                coordinate: modelData
                sourceItem: Rectangle {
                    width: root.round ? 5 : 4
                    height: width
                    radius: root.round ? width / 2 : 0
                    border.width: root.round ? 1 : 0
                    color: "green"
                }
            }
        }
    }
}
)";

/// Moves the map round a circle, by one step for each frame that is shown.
double framesASecond(QQuickWindow& window, const std::function<void(QPoint)>& moveTo) {
    constexpr double seconds = 8;
    const SteadyTime began = steadyTime();
    int frames = 0;
    for (; toSeconds(steadyTime() - began) < seconds; ++frames) {
        QEventLoop loop;
        // Queued, since frames may be drawn on another thread.
        QObject::connect(&window, &QQuickWindow::frameSwapped, &loop, &QEventLoop::quit,
                         Qt::QueuedConnection);
        QTimer::singleShot(20s, &loop, [&] { loop.exit(1); });
        const double angle = (frames + 1) / 8.0;
        moveTo(QPointF(80 * std::sin(angle), 80 - 80 * std::cos(angle)).toPoint());
        require(loop.exec() == 0, "the map was not drawn again");
    }
    return frames / toSeconds(steadyTime() - began);
}

double dragConsoleMap(const ConsoleDriver& console) {
    // A drill places its attack with the first click, and the drag keeps clear of that.
    const QPoint start = console.middleOf("geoMap") - QPoint(320, 100);
    const QVariant before = console.item("geoMap").property("center");
    QPoint now = start;
    QTest::mousePress(console.window, Qt::LeftButton, {}, start);
    const double rate = framesASecond(*console.window, [&](QPoint offset) {
        QTest::mouseMove(console.window, now = start + offset);
    });
    require(console.item("geoMap").property("center") != before || now == start,
            "dragging did not move the map");
    QTest::mouseMove(console.window, start);
    QTest::mouseRelease(console.window, Qt::LeftButton, {}, start);
    return rate;
}

double panItemView(const QVariantMap& properties) {
    QQmlEngine engine;
    QQmlComponent component(&engine);
    component.setData(itemViewWindow, {});
    const std::unique_ptr<QQuickWindow> window(
        qobject_cast<QQuickWindow*>(component.createWithInitialProperties(properties)));
    require(window && QTest::qWaitForWindowExposed(window.get()),
            component.errorString().toStdString());
    const QQuickItem* map = window->contentItem()->childItems().front();
    await(
        [&] { return map->property("mapItems").value<QList<QObject*>>().size() == camerasPanned; },
        "the map's items");
    window->grabWindow();
    QPoint last;
    return framesASecond(*window, [&](QPoint offset) {
        const QPointF step = std::exchange(last, offset) - offset;
        QMetaObject::invokeMethod(window.get(), "pan", step.x(), step.y());
    });
}

} // namespace

Rows measurePanning() {
    const Fleet fleet = scatteredFleet(camerasPanned, 1, 30'000);
    QVariantList places;
    for (const Camera& camera : fleet) {
        places.append(QVariant::fromValue(maps::toCoordinate(camera.position)));
    }
    QVariantMap properties{{"places", places}};
    std::vector<std::pair<const char*, double>> rates;
    {
        const Scratch home;
        ConsoleDriver console(home.path());
        console.workspace.editor()->open({.fleet = fleet, .plan = {.strategy = Strategy::Random}});
        await([&] { return console.workspace.session()->hasPlan(); }, "the plan");
        for (const auto& [task, how] :
             {std::pair{"camerasTask", "in clusters"}, {"drillTask", "each drawn"}}) {
            console.click(task);
            if (task == std::string_view("drillTask")) {
                console.click("geoMap");
            }
            std::ignore = console.look();
            rates.emplace_back(how, dragConsoleMap(console));
        }
        require(!console.item("cameraLayer").property("clustered").toBool(), "they are clustered");
        const QQuickItem& map = console.item("geoMap");
        properties.insert({{"centre", map.property("center")},
                           {"zoom", map.property("zoomLevel")},
                           {"mapSize", map.size()}});
    }
    properties["round"] = true;
    const double theirs = panItemView(properties);
    properties["round"] = false;
    const double squares = panItemView(properties);
    Rows rows;
    for (const auto& [how, ours] : rates) {
        rows.push_back({fmt::format("Pan the map with 15,736 cameras, {}", how),
                        fmt::format("{:.0f} frames a second, or {:.1f} times", ours, ours / theirs),
                        fmt::format("A MapItemView of such dots: {:.1f}. Of bare squares: {:.1f}",
                                    theirs, squares),
                        "3 times, and 30 frames", ours >= 3 * theirs && ours >= 30});
    }
    return rows;
}

} // namespace centipede::test
