// What passes between a node and the coordinator, to and from its Protobuf messages.
#pragma once

#include "core/fleet/fleet.hpp"
#include "core/net/link_gauge.hpp"
#include "core/node/assignment.hpp"

namespace centipede {

namespace proto {
class Assignment;
class CameraFacts;
class Condition;
class Policy;
class Replication;
class Treatment;
} // namespace proto

Result<Assignment> fromMessage(const proto::Assignment& message);

void toFacts(const Camera& camera, proto::CameraFacts& facts);
/// Takes the facts that are plausible, and leaves the rest as they were.
void applyFacts(const proto::CameraFacts& facts, Camera& camera);

void toMessage(const Policy& policy, proto::Policy& message);
/// Each figure is held within its limits.
Policy fromMessage(const proto::Policy& message);

std::vector<Endpoint> coordinatorsIn(const proto::Replication& replication);

/// Link 0 is to the coordinator, and the rest are to the holders, in their order.
void addLink(const LinkQuality& link, proto::Condition& condition);
LinkQuality linkIn(const proto::Condition& condition, int index);

/// Its priority and its own code. The camera's id is left out.
void toTreatment(const Camera& camera, proto::Treatment& treatment);
void applyTreatment(const proto::Treatment& treatment, Camera& camera);

} // namespace centipede
