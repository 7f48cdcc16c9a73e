package run

import (
	"maps"
	"slices"

	"hashtomin/internal/input/source"
)

// allInputs returns what identifies and locates every file that the run reads.
func (r *Request) allInputs() (identities []source.Identity, locations []string) {
	identities, locations = slices.Clone(r.Inputs.Identities), slices.Clone(r.Inputs.Locations)
	for _, name := range slices.Sorted(maps.Keys(r.SideInputs)) {
		for _, identity := range r.SideInputs[name].Identities {
			identity.Name += " (" + name + ")"
			identities = append(identities, identity)
		}
		locations = append(locations, r.SideInputs[name].Locations...)
	}
	return identities, locations
}
