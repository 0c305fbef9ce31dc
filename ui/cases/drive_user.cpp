#include "ui/cases/drive_user.hpp"

#include "ui/cases/drive_line.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

DriveUser::DriveUser(Session& session) : session_(session) {
    connect(&session_, &Session::closing, this, [this] { use(nullptr); });
    connect(&session_, &Session::siteChanged, this, [this] {
        use(session_.isRunning() ? std::make_shared<drive::Persona>(drive::ownPersona(
                                       session_.siteFolder().root(), session_.access()))
                                 : nullptr);
    });
    connect(&session_, &Session::viewChanged, this, &DriveUser::listPeople);
}

void DriveUser::use(std::shared_ptr<const drive::Persona> persona) {
    worker_.cancel();
    persona_ = std::move(persona);
    listPeople();
    Q_EMIT changed();
    Q_EMIT peopleChanged();
}

void DriveUser::listPeople() {
    QStringList people;
    bool administrator = persona_ && persona_->name() == nameOf(Role::Operator);
    if (const auto& desk = session_.view().desk; desk && persona_) {
        for (const proto::User& user : desk->overview.charter().users()) {
            people += toQString(user.name());
            administrator = user.name() == persona_->name() ? user.rank() == proto::ADMINISTRATOR
                                                            : administrator;
        }
        people.sort(Qt::CaseInsensitive);
        people.prepend(toQString(nameOf(Role::Operator)));
        people += name();
        people.removeDuplicates();
    }
    const bool promoted = std::exchange(administrator_, administrator) != administrator;
    if (std::exchange(people_, people) != people || promoted) {
        Q_EMIT peopleChanged();
    }
}

QString DriveUser::name() const {
    return persona_ ? toQString(persona_->name()) : QString();
}

QStringList DriveUser::others() const {
    QStringList others = people_;
    others.removeAll(name());
    return others;
}

std::shared_ptr<DriveLine> DriveUser::newLine() const {
    return persona_ ? std::make_shared<DriveLine>(*persona_) : nullptr;
}

void DriveUser::become(const QString& name) {
    if (!isSwitchable() || name == this->name()) {
        return;
    }
    if (const Result<drive::Persona> persona = drive::emulatedUser(
            session_.siteFolder().root(), session_.access(), name.toStdString())) {
        use(std::make_shared<drive::Persona>(*persona));
    } else {
        Q_EMIT session_.noticed(sentence(persona.error().message), true);
    }
}

void DriveUser::add(const QString& name) {
    const Result<drive::Persona> persona =
        isSwitchable() ? drive::addEmulatedUser(session_.siteFolder().root(), session_.access(),
                                                name.trimmed().toStdString())
                       : fail(Fault::Refused, "people join a live site by invitation");
    if (!persona) {
        Q_EMIT finished(sentence(persona.error().message));
        return;
    }
    worker_.run(quietErrand(std::make_shared<DriveLine>(*persona), {},
                            [](drive::Client& client, const Progress&) {
                                return client.ask(drive::requestTo(proto::DriveRequest::BOOK));
                            }),
                [this](const Result<proto::DriveReply>& reply) {
                    Q_EMIT finished(reply ? QString() : sentence(reply.error().message));
                });
}

} // namespace centipede::ui
