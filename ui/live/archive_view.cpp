#include "ui/live/archive_view.hpp"

#include "core/archive/settings.hpp"
#include "core/archive/transfers.hpp"
#include "core/base/text.hpp"
#include "core/live/services.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

constexpr double mostGanttSteps = 6;

/// A round number of seconds, of which a few span that many.
double ganttStep(double seconds) {
    for (const double step : {1, 2, 5, 10, 20, 60, 120, 300, 600, 1200}) {
        if (seconds <= mostGanttSteps * step) {
            return step;
        }
    }
    return 3600 * std::ceil(seconds / mostGanttSteps / 3600);
}

QString briefSpan(double seconds) {
    if (seconds < 120) {
        return ArchiveView::tr("%L1 s").arg(std::ceil(seconds));
    }
    return seconds < 7200 ? ArchiveView::tr("%L1 min").arg(std::ceil(seconds / 60))
                          : ArchiveView::tr("%L1 h").arg(std::ceil(seconds / 3600));
}

QString describeOrdering(const proto::ArchivePlan& plan) {
    const QString name = toQString(nameOfOrdering(plan.ordering()));
    if (plan.finishes().empty()) {
        return {};
    }
    const auto [best, worst] = std::ranges::minmax(plan.finishes());
    return briefSpan(best) == briefSpan(worst)
               ? ArchiveView::tr("Ordered by %1. Any ordering takes %2.").arg(name, briefSpan(best))
               : ArchiveView::tr("Ordered by %1. Orderings take %2 to %3.")
                     .arg(name, briefSpan(best), briefSpan(worst));
}

} // namespace

ArchiveView::ArchiveView(Session& session, Selection& selection)
    : session_(session), selection_(selection) {
    connect(&session_, &Session::viewChanged, this, &ArchiveView::refresh, Qt::QueuedConnection);
    connect(&selection_, &Selection::cameraChanged, this, &ArchiveView::refresh,
            Qt::QueuedConnection);
}

QStringList ArchiveView::orderings() {
    QStringList names;
    for (std::uint32_t number = 0; number <= orderingCount; ++number) {
        names.append(toQString(nameOfOrdering(number)));
    }
    return names;
}

void ArchiveView::refresh() {
    const std::shared_ptr<const LiveState> live = session_.view().live;
    const proto::Overview& overview = live ? live->overview : proto::Overview::default_instance();
    const proto::Archiving& archiving = overview.charter().archiving();
    const proto::ArchivePlan& plan = overview.archive_plan();
    archives_.clear();
    for (const Provider& each : providersOf(overview, Service::Archive)) {
        const auto held = static_cast<double>(
            overview.nodes(static_cast<int>(each.node.value_or(0))).held_bytes());
        archives_.append(QVariantMap{
            {"id", toQString(printable(each.id))},
            {"state", toQString(each.state == "storing" ? formatBytes(held) : each.state)},
            {"available", each.available}});
    }
    summary_ = toQString(describeArchives(overview));
    const std::string& trouble = plan.problem().empty() ? plan.failure() : plan.problem();
    problem_ = trouble.empty() ? QString() : sentence(printable(trouble, 800));
    const int selected = selection_.camera();
    chosen_ = selected >= 0 && selected < overview.nodes_size() &&
              std::ranges::contains(archiving.chosen(), overview.nodes(selected).id(),
                                    &proto::Archiving::Choice::camera);
    draw(plan);
    Q_EMIT changed();
    QVariantMap settings;
    for (const auto& [name, value] : settingsOf(archiving)) {
        settings.insert(toQString(name), toQString(value));
    }
    if (std::exchange(settings_, settings) != settings) {
        Q_EMIT settingsChanged();
    }
}

void ArchiveView::draw(const proto::ArchivePlan& plan) {
    std::map<std::pair<std::string, std::string>, QString> ways;
    double last = 1;
    for (const proto::ArchivePlan::Transfer& transfer : plan.transfers()) {
        ways[{transfer.source(), transfer.archive()}] = toQString(describeWay(transfer));
        last = std::max(last, std::min(transfer.end(), 1e9));
    }
    lanes_.clear();
    for (const auto& [ends, name] : ways) {
        lanes_.append(name);
    }
    const double step = ganttStep(last);
    const int steps = static_cast<int>(std::ceil(last / step));
    ticks_.clear();
    for (int tick = 0; tick <= steps; ++tick) {
        ticks_.append(QVariantMap{{"at", static_cast<double>(tick) / steps},
                                  {"text", tick == 0 ? tr("Now") : briefSpan(tick * step)}});
    }
    transfers_.clear();
    for (const proto::ArchivePlan::Transfer& transfer : plan.transfers()) {
        const Tone tone = transfer.locked()                                ? Tone::Locked
                          : transfer.item().kind() == proto::Item::FOOTAGE ? Tone::Footage
                                                                           : Tone::Small;
        transfers_.append(QVariantMap{
            {"lane", lanes_.indexOf(toQString(describeWay(transfer)))},
            {"from", transfer.start() / (steps * step)},
            {"to", transfer.end() / (steps * step)},
            {"what", toQString(describeItem(transfer.item()))},
            {"when", transfer.running() ? tr("now") : tr("in %1").arg(briefSpan(transfer.start()))},
            {"copy", !transfer.source().empty()},
            {"tone", static_cast<int>(tone)}});
    }
    method_ = describeOrdering(plan);
}

} // namespace centipede::ui
