#include "ui/plan/plan_editor.hpp"

#include "core/base/text.hpp"
#include "core/site/plan_file.hpp"
#include "maps/viewport.hpp"
#include "ui/plan/plan_edits.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// Each step keeps a whole fleet and schedule, so a large fleet gets fewer.
constexpr std::size_t camerasInHistory = 600'000;

GeoPoint toTheCentimetre(const QGeoCoordinate& position) {
    return {std::round(position.latitude() * 1e7) / 1e7,
            std::round(position.longitude() * 1e7) / 1e7};
}

/// Ids, names and the like make no difference to a schedule.
bool plansAlike(const SiteConfig& a, const SiteConfig& b) {
    const auto facts = [](const Camera& camera) {
        return std::tie(camera.position, camera.storageBytes, camera.bitsPerSecond,
                        camera.linkBitsPerSecond, camera.storageOnly, camera.code);
    };
    const auto needs = [](const Camera& camera) {
        return std::tie(camera.priority, camera.batterySeconds);
    };
    return a.plan == b.plan && std::ranges::equal(a.fleet, b.fleet, {}, facts, facts) &&
           (!a.plan.adaptive || std::ranges::equal(a.fleet, b.fleet, {}, needs, needs));
}

/// The groups of a locally repairable code are chosen by the circles.
bool regroups(const SiteConfig& a, const SiteConfig& b) {
    const auto isLocal = [](const std::optional<Code>& code) { return code && code->isLocal(); };
    return (isLocal(a.plan.code) || std::ranges::any_of(a.fleet, isLocal, &Camera::code)) &&
           a.fleet.size() == b.fleet.size() &&
           !std::ranges::equal(a.fleet, b.fleet, {}, &Camera::circle, &Camera::circle);
}

} // namespace

class PlanEditor::Change : public QUndoCommand {
public:
    Change(PlanEditor& editor, const QString& what, std::shared_ptr<Step> after)
        : QUndoCommand(what), editor_(editor), before_(editor.step_), after_(std::move(after)) {}

    void undo() override { editor_.show(before_); }
    void redo() override { editor_.show(after_); }

private:
    PlanEditor& editor_;
    std::shared_ptr<Step> before_;
    std::shared_ptr<Step> after_;
};

PlanEditor::PlanEditor(Session& session) : session_(session) {
    connect(&history_, &QUndoStack::indexChanged, this, &PlanEditor::changed);
    connect(&opening_, &Job::failed, this,
            [this](const QString& why) { Q_EMIT session_.noticed(why, true); });
    connect(&session_, &Session::siteChanged, this, [this] {
        if (session_.phase() != Session::Phase::Planning) {
            close();
        }
    });
    connect(&session_, &Session::drillsChanged, this, [this] {
        if (step_) {
            step_->config = session_.config();
            store_.keep(step_->earlier);
        }
    });
}

void PlanEditor::close() {
    job_.cancel();
    step_.reset();
    history_.clear();
    store_.end();
    Q_EMIT changed();
}

void PlanEditor::open(SiteConfig config, const Path& from) {
    auto step = std::make_shared<Step>(std::make_shared<const SiteConfig>(std::move(config)));
    session_.openPlan(step->config, nullptr);
    step_ = std::move(step);
    history_.setUndoLimit(static_cast<int>(std::clamp<std::size_t>(
        camerasInHistory / std::max<std::size_t>(session_.fleet().size(), 1), 5, 500)));
    store_.begin(from);
    if (from.empty()) {
        store_.keep();
    }
    resume();
    Q_EMIT changed();
}

void PlanEditor::openFile(const Path& path) {
    opening_.start(
        {},
        [path](const Progress&) {
            return readPlanFile(path).and_then([&](SiteConfig config) -> Result<SiteConfig> {
                if (config.fleet.empty()) {
                    return fail(Fault::BadInput, "{} has no cameras", path.native());
                }
                return config;
            });
        },
        [this, path](SiteConfig config) { open(std::move(config), path); });
}

void PlanEditor::openRunningSite() {
    if (session_.isRunning()) {
        SiteConfig config = *session_.config();
        config.schedule = session_.plan().schedule;
        open(std::move(config));
    }
}

void PlanEditor::emulate() {
    if (step_ && step_->plan) {
        SiteConfig config = copy();
        config.schedule = step_->plan->schedule;
        config.keepFor = emulationKeep;
        session_.emulate(config);
    }
}

void PlanEditor::resume() {
    if (!step_ || step_->plan) {
        return;
    }
    job_.start(
        tr("Planning"),
        [config = step_->config, earlier = step_->earlier](const Progress& progress) {
            return earlier ? replan(config->fleet, config->plan, *earlier, progress)
                           : planOf(*config, progress);
        },
        [this](Plan plan) {
            const bool asStored = plan.schedule == step_->config->schedule;
            if (const auto earlier = std::exchange(step_->earlier, nullptr)) {
                step_->movement = movementSince(*earlier, step_->config->fleet, plan.schedule);
            }
            step_->plan = std::make_shared<const Plan>(std::move(plan));
            session_.updatePlan(step_->config, step_->plan);
            if (!asStored) {
                store_.keep();
            }
            Q_EMIT changed();
        });
}

SiteConfig PlanEditor::copy() const {
    SiteConfig config = *session_.config();
    config.schedule.clear();
    return config;
}

bool PlanEditor::isCamera(int camera) const {
    return step_ && static_cast<std::size_t>(camera) < session_.fleet().size();
}

void PlanEditor::show(std::shared_ptr<Step> step) {
    job_.cancel();
    // Saving a drill is no step of its own, and undo leaves the drills alone.
    if (step->config->drills != session_.config()->drills) {
        auto config = std::make_shared<SiteConfig>(*step->config);
        config->drills = session_.config()->drills;
        step->config = std::move(config);
    }
    step_ = std::move(step);
    session_.updatePlan(step_->config, step_->plan);
    store_.keep(step_->earlier);
    resume();
}

void PlanEditor::push(const QString& what, Step step) {
    history_.push(
        std::make_unique<Change>(*this, what, std::make_shared<Step>(std::move(step))).release());
}

void PlanEditor::adopt(const QString& what, SiteConfig config, std::shared_ptr<const Plan> plan) {
    if (step_) {
        config.schedule.clear();
        push(what, {.config = std::make_shared<const SiteConfig>(std::move(config)),
                    .plan = std::move(plan)});
    }
}

void PlanEditor::change(const QString& what, SiteConfig config) {
    const SiteConfig& before = *step_->config;
    if (config.fleet == before.fleet && config.plan == before.plan && config.name == before.name &&
        config.circleLinks == before.circleLinks) {
        return;
    }
    Step next;
    if (regroups(config, before)) {
        config.schedule.clear();
    } else if (step_->plan && plansAlike(config, before)) {
        next.plan = step_->plan;
    } else if (config.plan == before.plan) {
        const Schedule& schedule = step_->plan ? step_->plan->schedule : before.schedule;
        next.earlier = schedule.empty()
                           ? step_->earlier
                           : std::make_shared<const EarlierPlan>(before.fleet, schedule);
    }
    next.config = std::make_shared<const SiteConfig>(std::move(config));
    push(what, std::move(next));
}

void PlanEditor::planAfresh() {
    adopt(tr("planning afresh"), copy(), nullptr);
}

int PlanEditor::addCamera(const QGeoCoordinate& position) {
    if (!step_ || !position.isValid()) {
        return -1;
    }
    SiteConfig config = copy();
    config.fleet.push_back(
        {.id = unusedId(config.fleet, "camera"), .position = toTheCentimetre(position)});
    change(tr("adding a camera"), std::move(config));
    return static_cast<int>(session_.fleet().size()) - 1;
}

void PlanEditor::moveCamera(int camera, const QGeoCoordinate& position) {
    if (isCamera(camera) && position.isValid()) {
        SiteConfig config = copy();
        config.fleet[static_cast<std::size_t>(camera)].position = toTheCentimetre(position);
        change(tr("moving a camera"), std::move(config));
    }
}

void PlanEditor::removeCamera(int camera) {
    if (isCamera(camera) && session_.fleet().size() > 1) {
        SiteConfig config = copy();
        config.fleet.erase(config.fleet.begin() + camera);
        change(tr("removing a camera"), std::move(config));
    }
}

QString PlanEditor::setField(int camera, const QString& field, const QString& text) {
    if (!isCamera(camera)) {
        return {};
    }
    SiteConfig config = copy();
    const Status edited = editCamera(config.fleet, static_cast<std::size_t>(camera),
                                     field.toStdString(), text.toStdString());
    if (edited) {
        change(tr("editing a camera"), std::move(config));
    }
    return edited ? QString() : sentence(edited.error().message);
}

QString PlanEditor::setOption(const QString& option, const QString& text) {
    if (!step_) {
        return {};
    }
    SiteConfig config = copy();
    const Status edited = editOption(config, option.toStdString(), text.toStdString());
    if (edited) {
        change(tr("changing a setting"), std::move(config));
    }
    return edited ? QString() : sentence(edited.error().message);
}

QVariantMap PlanEditor::options() const {
    return describeOptions(*session_.config());
}

QVariantList PlanEditor::strategies() {
    QVariantList offered;
    for (const Strategy strategy :
         {Strategy::Spread, Strategy::Gec, Strategy::GecStorage, Strategy::GecDensity,
          Strategy::KMeans, Strategy::Random, Strategy::Given}) {
        offered.append(QVariantMap{{"name", toQString(nameOf(strategy))},
                                   {"title", toQString(titleOf(strategy))}});
    }
    return offered;
}

QString PlanEditor::movement() const {
    if (!step_ || !step_->movement) {
        return {};
    }
    return step_->movement->moved == 0 ? tr("The last change moved no shards.")
                                       : tr("The last change moved %L1 of %L2 shards.")
                                             .arg(step_->movement->moved)
                                             .arg(step_->movement->shards);
}

} // namespace centipede::ui
