package plan

import "hashtomin/internal/mapreduce/step"

// WithRule returns a loop whose plans and jobs see another rule than the user's.
func WithRule(loop Loop, rule step.Rule) Loop { return ruleLoop{loop, rule} }

type ruleLoop struct {
	Loop
	rule step.Rule
}

func (l ruleLoop) Setting() Setting {
	setting := l.Loop.Setting()
	setting.Rule = l.rule
	return setting
}

func (l ruleLoop) Run(job Job) (*Output, error) {
	return l.Loop.Run(job.tunedFirst(func(p *step.Params) { p.Rule = l.rule }))
}
