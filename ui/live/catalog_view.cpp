#include "ui/live/catalog_view.hpp"

#include "core/base/text.hpp"
#include "core/live/services.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

QVariantList rowsFor(const proto::Overview& overview, Service service) {
    QVariantList rows;
    for (const Provider& each : providersOf(overview, service)) {
        rows.append(QVariantMap{{"id", toQString(printable(each.id))},
                                {"state", toQString(each.state)},
                                {"available", each.available},
                                {"node", each.node ? static_cast<int>(*each.node) : -1}});
    }
    return rows;
}

} // namespace

CatalogView::CatalogView(Session& session, Selection& selection, Drill& drill)
    : session_(session), selection_(selection), drill_(drill) {
    connect(&session_, &Session::viewChanged, this, &CatalogView::refresh, Qt::QueuedConnection);
    connect(&selection_, &Selection::cameraChanged, this, &CatalogView::refresh,
            Qt::QueuedConnection);
    connect(&drill_, &Drill::changed, this, &CatalogView::refresh, Qt::QueuedConnection);
}

void CatalogView::refresh() {
    const std::shared_ptr<const LiveState> live = session_.view().live;
    const proto::Overview& overview = live ? live->overview : proto::Overview::default_instance();
    const proto::Replication& replication = overview.charter().replication();
    wanted_ = static_cast<int>(replication.wanted());
    summary_ = toQString(describeCatalog(overview)).replace(u'\'', u'’');
    const std::string& problem = overview.replication().problem();
    problem_ = problem.empty() ? QString() : sentence(printable(problem, 800));
    const int selected = selection_.camera();
    eligible_ = selected >= 0 && selected < overview.nodes_size() &&
                std::ranges::contains(replication.eligible(), overview.nodes(selected).id());
    predict(overview);
    Q_EMIT changed();
    const QVariantList replicas = rowsFor(overview, Service::Replica);
    const QVariantList coordinators = rowsFor(overview, Service::Coordinator);
    if (replicas != replicas_ || coordinators != coordinators_) {
        replicas_ = replicas;
        coordinators_ = coordinators;
        Q_EMIT listsChanged();
    }
}

void CatalogView::predict(const proto::Overview& overview) {
    forecast_.clear();
    threatened_ = false;
    if (!catalogRadiusM(overview) || (!drill_.isPlaced() && drill_.destroyed() == 0)) {
        return;
    }
    const double chance = chanceOfLosingMajority(overview, drill_.chancesGone());
    threatened_ = chance > 0;
    forecast_ = chance == 0 ? tr("A majority of the catalog’s replicas would survive.")
                : chance == 1
                    ? tr("No majority of the catalog’s replicas would survive, so no "
                         "coordinator could lead. The cameras would go on recording.")
                    : tr("The chance that no majority of the catalog’s replicas survives is %1.")
                          .arg(toQString(formatChance(chance)));
}

} // namespace centipede::ui
