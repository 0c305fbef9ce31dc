#include "app/console/unattended.hpp"

#include "core/base/text.hpp"

#include <QCoreApplication>
#include <QQuickItem>
#include <QQuickWindow>

#include <iostream>

namespace centipede {
namespace {

constexpr Duration stepLimit = 3min;
constexpr Duration recordedBeforeAttack = 5s;

class UnattendedDrill {
public:
    UnattendedDrill(ui::Workspace& workspace, QQuickWindow& window, std::stop_token stop)
        : workspace_(workspace),
          session_(*workspace.session()),
          drill_(*workspace.drill()),
          window_(window),
          stop_(std::move(stop)) {
        QObject::connect(&session_, &ui::Session::noticed, &ticker_,
                         [](const QString& text, bool bad) {
                             std::cerr << (bad ? text.toStdString() + '\n' : "");
                         });
        ticker_.start(50ms);
    }

    Status run(const QDir& output) {
        CENTIPEDE_CHECK(record());
        CENTIPEDE_TRY(const std::size_t shown, attackSurvivably());
        CENTIPEDE_CHECK(play(shown));
        const QString picture = output.absoluteFilePath("console.png");
        if (!window_.grabWindow().save(picture)) {
            return fail(Fault::Io, "could not write {}", picture.toStdString());
        }
        CENTIPEDE_TRY(const QString video, save(shown, output.absoluteFilePath("recovered.mp4")));
        CENTIPEDE_CHECK(attackHarder());
        drill_.restore();
        CENTIPEDE_CHECK(until("the cameras to come back", [this] { return allRecording(); }));
        say(fmt::format("Restored: all {} cameras are recording again.\n",
                        session_.fleet().size()));
        say("Recovered footage: " + video.toStdString());
        say("The console:       " + picture.toStdString());
        return {};
    }

private:
    static void say(const std::string& line) { std::cout << line << '\n' << std::flush; }

    Status until(std::string_view what, const std::function<bool()>& condition) {
        const SteadyTime deadline = steadyTime() + stepLimit;
        while (!condition()) {
            if (stop_.stop_requested()) {
                return fail(Fault::Cancelled, "cancelled");
            }
            if (steadyTime() > deadline) {
                return fail(Fault::Unavailable, "gave up waiting for {}", what);
            }
            QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        }
        return {};
    }

    [[nodiscard]] bool allRecording() const {
        return !drill_.isBusy() &&
               workspace_.cameras()->recording() == workspace_.cameras()->total();
    }

    [[nodiscard]] std::string nameOf(std::size_t camera) const {
        return quote(session_.fleet()[camera].label());
    }

    Status record() {
        CENTIPEDE_CHECK(until("the site to open",
                              [this] { return session_.phase() != ui::Session::Phase::Opening; }));
        if (!session_.isRunning()) {
            return fail(Fault::Io, "{}", session_.error().toStdString());
        }
        CENTIPEDE_CHECK(until("the cameras to record", [this] {
            return std::ranges::all_of(
                session_.view().snapshot.health.cameras, [](const CameraHealth& camera) {
                    return camera.head &&
                           camera.head->end - camera.head->runStart >= recordedBeforeAttack;
                });
        }));
        const Plan& plan = session_.plan();
        say(fmt::format("{} cameras are recording, each to {} holders. All footage survives any "
                        "attack with a radius under {}.",
                        session_.fleet().size(), plan.schedule.front().code.n,
                        formatDistance(plan.safeRadiusM())));
        return {};
    }

    Status strike() {
        const auto predicted = std::lround(drill_.wouldLose());
        drill_.run();
        CENTIPEDE_CHECK(until("the drill", [this] { return !drill_.isBusy(); }));
        if (drill_.lost() != predicted) {
            return fail(Fault::Internal, "{} cameras lost footage, where {} should have",
                        drill_.lost(), predicted);
        }
        return {};
    }

    /// Returns the camera at the centre of the attack.
    Result<std::size_t> attackSurvivably() {
        const Fleet& fleet = session_.fleet();
        const GeoPoint middle = centreOf(positionsOf(fleet));
        const auto nearest = std::ranges::min_element(
            fleet, {}, [&](const Camera& camera) { return distanceM(camera.position, middle); });
        QMetaObject::invokeMethod(window_.property("commands").value<QObject*>(), "beginDrill");
        drill_.placeAt(maps::toCoordinate(middle));
        drill_.resize(std::min(0.9 * drill_.limitM(), drill_.largestRadius() / 6));
        CENTIPEDE_CHECK(strike());
        say(fmt::format("An attack with a radius of {} on the centre destroyed {} cameras. The "
                        "footage of {} was recovered, each to within {:.2f} s of the hit.",
                        formatDistance(drill_.radius()), drill_.destroyed(), drill_.recovered(),
                        std::ceil(drill_.worstUnsavedSeconds() * 100) / 100));
        return static_cast<std::size_t>(nearest - fleet.begin());
    }

    Status play(std::size_t camera) {
        using Mode = ui::Player::Mode;
        ui::Player& player = *workspace_.player();
        workspace_.selection()->select(static_cast<int>(camera));
        const auto* map = window_.findChild<QQuickItem*>("siteMap");
        CENTIPEDE_CHECK(until("the footage to play", [&] {
            return (player.mode() == Mode::Ended || player.mode() == Mode::Failed) &&
                   map->property("settled").toBool();
        }));
        if (player.mode() == Mode::Failed) {
            return fail(Fault::Unavailable, "{}",
                        player.property("message").toString().toStdString());
        }
        say(fmt::format("Played {} frames of the destroyed camera {}, rebuilt from its holders.",
                        player.frameCount(), nameOf(camera)));
        return {};
    }

    Result<QString> save(std::size_t camera, const QString& file) {
        ui::Saver& saver = *workspace_.saver();
        saver.save(static_cast<int>(camera), QUrl::fromLocalFile(file));
        CENTIPEDE_CHECK(until("the footage to be saved", [&] { return !saver.isBusy(); }));
        if (saver.files().isEmpty()) {
            return fail(Fault::Io, "could not save {}", file.toStdString());
        }
        return saver.files().last();
    }

    Status attackHarder() {
        drill_.resize(1.05 * drill_.limitM());
        CENTIPEDE_CHECK(strike());
        std::string names;
        for (std::size_t camera = 0; camera < session_.fleet().size(); ++camera) {
            if (const Recovery* found = drill_.recoveryOf(camera);
                found != nullptr && !found->recovered) {
                names += (names.empty() ? "" : ", ") + nameOf(camera);
            }
        }
        say(fmt::format("Widened to {}, it destroyed {} cameras and lost the footage of {}, as "
                        "predicted: {}.",
                        formatDistance(drill_.radius()), drill_.destroyed(), drill_.lost(), names));
        return {};
    }

    ui::Workspace& workspace_;
    ui::Session& session_;
    ui::Drill& drill_;
    QQuickWindow& window_;
    std::stop_token stop_;
    /// Wakes the waiting loop.
    QTimer ticker_;
};

} // namespace

Status runUnattended(ui::Workspace& workspace, QQuickWindow& window, const QDir& output,
                     const std::stop_token& stop) {
    CENTIPEDE_CHECK(makeFolders(output.absolutePath().toStdString()));
    return UnattendedDrill(workspace, window, stop).run(output);
}

} // namespace centipede
