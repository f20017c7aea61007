//go:build zz

package planner

func (p *Planner) Work() int { return p.task.work }
